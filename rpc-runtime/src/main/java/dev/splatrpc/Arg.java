package dev.splatrpc;

import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An argument or member that is absent, null or a value: Python's sentinel default. Use it where
 * "leave this alone" and "clear this" differ. Immutable.
 */
public final class Arg<T> {
  private static final Arg<?> ABSENT = new Arg<>(null, false);

  private final @Nullable T value;
  private final boolean given;

  private Arg(@Nullable T value, boolean given) {
    this.value = value;
    this.given = given;
  }

  /** Returns the argument that is not sent. */
  @SuppressWarnings("unchecked") // It holds no T.
  public static <T> Arg<T> absent() {
    return (Arg<T>) ABSENT;
  }

  /** Returns an argument that is sent, even if it is null. */
  public static <T> Arg<T> of(@Nullable T value) {
    return new Arg<>(value, true);
  }

  /** Returns whether the argument was left out. */
  public boolean isAbsent() {
    return !given;
  }

  /** Returns whether the argument was given, as a value or as null. */
  public boolean isPresent() {
    return given;
  }

  /** Returns whether the argument was given as null. */
  public boolean isNull() {
    return given && value == null;
  }

  /**
   * Returns what was given, which may be null.
   *
   * @throws NoSuchElementException if the argument is absent
   */
  public @Nullable T get() {
    if (!given) {
      throw new NoSuchElementException("the argument was not given");
    }
    return value;
  }

  /** Returns what was given, or {@code other} if the argument is absent. */
  public @Nullable T orElse(@Nullable T other) {
    return given ? value : other;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Arg<?> arg && given == arg.given && Objects.equals(value, arg.value);
  }

  @Override
  public int hashCode() {
    return given ? Objects.hashCode(value) : -1;
  }

  @Override
  public String toString() {
    return given ? "Arg[" + value + "]" : "Arg.absent";
  }
}
