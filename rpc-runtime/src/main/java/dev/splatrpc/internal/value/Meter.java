package dev.splatrpc.internal.value;

/** Is told of the memory that reading or writing a value takes, while it is being taken. */
public interface Meter {
  /** For values that are ours, and known to be small. */
  Meter NONE = bytes -> {};

  /**
   * Counts more bytes.
   *
   * @throws RpcException if there is no room for them
   */
  void charge(long bytes);
}
