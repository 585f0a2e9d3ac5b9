/** JSON straight on a socket: {@code tcp://}. */
@NullMarked
package dev.splatrpc.internal.tcp;

import org.jspecify.annotations.NullMarked;
