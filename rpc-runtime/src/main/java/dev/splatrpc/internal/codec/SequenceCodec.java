package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A codec for a list on the wire, whose items can also be spread among positional arguments. */
public interface SequenceCodec<S, E> extends Codec<S> {
  /** About what a hash table holds for each item. */
  long ENTRY_BYTES = 48;

  Codec<E> item();

  /** Returns whether {@link #fromList} would put items such as this one in a hash table. */
  default boolean hashes(E sample) {
    return false;
  }

  /** Makes the value from a list that it may keep. */
  S fromList(List<E> items);

  Collection<E> items(S value);

  /** Reads the current item and all that follow it. */
  default S readRest(ValueReader in) {
    List<E> items = Items.readRest((AbstractReader) in, item());
    if (items.size() > Collisions.HARMLESS && hashes(items.get(0))) {
      Collisions.check(items, in);
      ((AbstractReader) in).spend(ENTRY_BYTES * items.size());
    }
    return fromList(items);
  }

  @Override
  default S read(ValueReader in) {
    in.beginList();
    return in.nextItem() ? readRest(in) : fromList(new ArrayList<>());
  }

  default void writeItems(ValueWriter out, S value) {
    Items.write((AbstractWriter) out, item(), items(value));
  }

  @Override
  default void write(ValueWriter out, S value) {
    out.beginList();
    writeItems(out, value);
    out.endList();
  }
}
