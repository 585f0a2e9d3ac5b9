/**
 * One connection, on any transport. A transport implements {@code Link}, and the {@code Connection}
 * keeps the state, the frames that wait to leave, and the control traffic. Its state changes only
 * on the link's own thread, which is called its loop.
 */
@NullMarked
package dev.splatrpc.internal.connection;

import org.jspecify.annotations.NullMarked;
