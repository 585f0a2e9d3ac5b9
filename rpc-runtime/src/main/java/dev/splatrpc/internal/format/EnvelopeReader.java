package dev.splatrpc.internal.format;

import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Payload;

/** A reader that can set a member of an envelope aside, unread. */
abstract class EnvelopeReader extends AbstractReader {
  EnvelopeReader(Limits limits, int enclosing) {
    super(limits, enclosing);
  }

  /** Passes over the next value and returns it. Its syntax is checked only when it is read. */
  abstract Payload defer();
}
