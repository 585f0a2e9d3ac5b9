/** Messages, and the formats that turn them into bytes. */
@NullMarked
package dev.splatrpc.internal.format;

import org.jspecify.annotations.NullMarked;
