package dev.splatrpc.benchmarks;

import java.util.List;
import java.util.stream.Stream;

/** What is measured, in order. Each one also warms up those that follow it. */
enum Workload {
  /** Creating a client, connecting and one call, in a cold JVM. */
  FIRST("first call", 0, 0),
  /** {@code add}, 64 chained on one connection. */
  SMALL("small", 3, 0),
  /** An echo of 100 flat records, 16 chained. */
  ORDERS("orders", 7, 0),
  /** {@code add}, blocking, one at a time. */
  LATENCY("latency", 1.5, 0),
  /** An echo of 25 nested records, 16 chained; or from 16 threads, if a contender only blocks. */
  VARIED("varied", 15, 0),
  /** An echo of one {@link Shop}, 16 chained. */
  MIXED("mixed", 7, 0),
  /** The echo of {@link #ORDERS}, from 16 blocking threads. */
  PAGES("pages", 3, 0),
  /** The same, of one record. */
  ONE("one", 3, 0),
  /** The orders, written and read again on one thread, with no socket. */
  CODEC("codec", 2, 0),
  /** Streams of 100,000 integers from the server. */
  STREAM("stream", 3, 0),
  /** This sweep echoes random bytes, blocking, one call at a time. */
  SIZE_1KB("1 KB", 2, 1_000),
  SIZE_10KB("10 KB", 0.6, 10_000),
  SIZE_100KB("100 KB", 3, 100_000),
  /**
   * Arrays this large go to parts of the heap that are still untouched, and at first fault on every
   * page.
   */
  SIZE_1MB("1 MB", 10, 1_000_000),
  SIZE_10MB("10 MB", 3, 10_000_000),
  /** This sweep has one {@code add} in flight on each connection. */
  CONNECTIONS_1("1", 1, 1),
  CONNECTIONS_10("10", 1.5, 10),
  CONNECTIONS_100("100", 1, 100),
  CONNECTIONS_1000("1,000", 1, 1_000);

  final String label;

  /** The warm-up in a JVM that has run the earlier workloads. */
  final double warmUpSeconds;

  /** In a sweep, the bytes or the connections. */
  final int amount;

  Workload(String label, double warmUpSeconds, int amount) {
    this.label = label;
    this.warmUpSeconds = warmUpSeconds;
    this.amount = amount;
  }

  /** Returns the workload before this one, which must not be the first. */
  Workload previous() {
    List<Workload> all = List.of(values());
    return all.get(all.indexOf(this) - 1);
  }

  boolean isSweep() {
    return amount > 0;
  }

  /** Returns the steps of a sweep, whose names all start with its own. */
  static List<Workload> sweep(String name) {
    return Stream.of(values()).filter(step -> Options.id(step).startsWith(name + "-")).toList();
  }
}
