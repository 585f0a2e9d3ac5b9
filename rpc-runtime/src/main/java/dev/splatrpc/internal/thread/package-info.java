/**
 * Threads, time and logging. A {@code WorkerPool} runs handlers and callbacks, and an {@code Alarm}
 * serves many deadlines with one timer.
 */
@NullMarked
package dev.splatrpc.internal.thread;

import org.jspecify.annotations.NullMarked;
