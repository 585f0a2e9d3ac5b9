/** Frames on a TCP socket, with or without TLS, and the threads that serve sockets. */
@NullMarked
package dev.splatrpc.internal.socket;

import org.jspecify.annotations.NullMarked;
