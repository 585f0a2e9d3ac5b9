/**
 * The calls that one end makes. An {@code OutboundCall} starts on the caller's thread, travels in a
 * {@code CallFrame}, and is matched to its answer by the connection's {@code Requester}, on the
 * loop.
 */
@NullMarked
package dev.splatrpc.internal.client;

import org.jspecify.annotations.NullMarked;
