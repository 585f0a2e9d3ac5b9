/** One connection, on any transport: its state, its control traffic and its flow control. */
@NullMarked
package dev.splatrpc.internal.connection;

import org.jspecify.annotations.NullMarked;
