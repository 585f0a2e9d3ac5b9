/**
 * The calls that one end serves. The connection's {@code Responder} takes each request on the loop,
 * and a worker runs it as a {@code ServerCall}, which gives its answer to a {@code Reply}.
 */
@NullMarked
package dev.splatrpc.internal.server;

import org.jspecify.annotations.NullMarked;
