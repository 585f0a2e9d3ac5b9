/** MessagePack frames on a socket, after a greeting: {@code splat://}. */
@NullMarked
package dev.splatrpc.internal.splat;

import org.jspecify.annotations.NullMarked;
