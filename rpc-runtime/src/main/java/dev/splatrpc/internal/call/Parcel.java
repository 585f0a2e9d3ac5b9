package dev.splatrpc.internal.call;

import dev.splatrpc.internal.message.Encoded;

/** An encoded frame on its way out. */
public class Parcel {
  private final Encoded bytes;

  public Parcel(Encoded bytes) {
    this.bytes = bytes;
  }

  public final Encoded bytes() {
    return bytes;
  }

  public boolean isWanted() {
    return true;
  }

  /** Called just before the first byte goes. Returns false if the parcel is no longer wanted. */
  public boolean depart() {
    return true;
  }

  /** Returns whether {@link #written} must be called. */
  public boolean awaitsWrite() {
    return false;
  }

  /** Called once the last byte has gone. */
  public void written() {}
}
