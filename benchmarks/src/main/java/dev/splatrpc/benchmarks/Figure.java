package dev.splatrpc.benchmarks;

/** What a JVM can report. */
enum Figure {
  /** Calls or items a second. */
  RATE,
  /** Heap bytes: for each call, or in all from a server. */
  ALLOCATED,
  /** Bytes on loopback for each call. */
  SENT,
  MEDIAN_MICROS,
  P99_MICROS,
  FIRST_MILLIS
}
