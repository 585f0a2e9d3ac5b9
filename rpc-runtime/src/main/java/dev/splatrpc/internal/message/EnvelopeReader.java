package dev.splatrpc.internal.message;

import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Payload;

/** A reader that can set a member of an envelope aside, unread. */
public abstract class EnvelopeReader extends AbstractReader {
  protected EnvelopeReader(Limits limits, int enclosing) {
    super(limits, enclosing);
  }

  /** Passes over the next value and returns it. Its syntax is checked only when it is read. */
  public abstract Payload defer();
}
