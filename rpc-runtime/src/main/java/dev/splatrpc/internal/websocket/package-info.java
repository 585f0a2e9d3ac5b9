/** Calls in WebSocket messages, at both ends. */
@NullMarked
package dev.splatrpc.internal.websocket;

import org.jspecify.annotations.NullMarked;
