package dev.splatrpc.internal.message;

import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;

/** What the bytes of a {@link Slice} mean. */
public interface Syntax {
  Limits limits();

  AbstractReader read(Slice payload);
}
