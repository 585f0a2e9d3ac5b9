/** Threads, time and logging. */
@NullMarked
package dev.splatrpc.internal.thread;

import org.jspecify.annotations.NullMarked;
