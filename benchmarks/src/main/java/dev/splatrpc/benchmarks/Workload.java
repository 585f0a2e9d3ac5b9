package dev.splatrpc.benchmarks;

/** What is measured, in order. Each one also warms up those that follow it. */
enum Workload {
  SMALL(50),
  ORDERS(24),
  LATENCY(4),
  STREAM(2),
  WIDE(6);

  /** How many turns are thrown away before the samples start. */
  final int warmUpTurns;

  Workload(int warmUpTurns) {
    this.warmUpTurns = warmUpTurns;
  }
}
