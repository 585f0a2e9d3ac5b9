package dev.splatrpc.micrometer;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Bounds the values that others choose, by keeping those that came first. */
final class FirstFew<T> {
  private static final int MOST = 20;

  private final Set<T> kept = ConcurrentHashMap.newKeySet();

  /** Returns whether a value is one of the few, which it joins if there is room. */
  boolean admits(T value) {
    if (kept.contains(value)) {
      return true;
    }
    synchronized (this) {
      return kept.contains(value) || add(value);
    }
  }

  /** Returns whether a value has just joined the few. */
  synchronized boolean add(T value) {
    return kept.size() < MOST && kept.add(value);
  }
}
