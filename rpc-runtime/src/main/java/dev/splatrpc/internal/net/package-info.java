/** The transports. Each is a thin {@link dev.splatrpc.internal.call.Link}. */
@NullMarked
package dev.splatrpc.internal.net;

import org.jspecify.annotations.NullMarked;
