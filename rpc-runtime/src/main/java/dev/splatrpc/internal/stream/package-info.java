/**
 * Streams. A {@code StreamProducer} answers the pulls of a {@code StreamConsumer} at the other end.
 * Publishers are called on background threads, and subscribers on callback threads.
 */
@NullMarked
package dev.splatrpc.internal.stream;

import org.jspecify.annotations.NullMarked;
