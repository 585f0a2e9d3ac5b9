/** Streams: the end that produces, the end that consumes, and their joints to loops and calls. */
@NullMarked
package dev.splatrpc.internal.stream;

import org.jspecify.annotations.NullMarked;
