package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.spi.InlinedCodec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * The loops over a list's items. Every list shares them, so the JIT cannot tell which codec comes
 * next. Strings and records, the commonest items, are called by their class instead.
 */
final class Items {
  private Items() {}

  @SuppressWarnings("unchecked") // E is String when its codec is.
  static <E> List<E> readRest(AbstractReader in, Codec<E> codec) {
    List<E> items = new ArrayList<>(in.itemsToExpect());
    do {
      if (codec instanceof Scalars.Strings) {
        items.add((E) in.nextText());
      } else if (codec instanceof InlinedCodec<E> record && !in.isNull()) {
        items.add(record.read(in));
      } else {
        items.add(in.next(codec));
      }
    } while (in.nextItem());
    return items;
  }

  static <E> void write(AbstractWriter out, Codec<E> codec, Collection<E> items) {
    for (E item : items) {
      if (item != null && codec instanceof Scalars.Strings) {
        out.value((String) item);
      } else if (item != null && codec instanceof InlinedCodec<E> record) {
        record.write(out, item);
      } else {
        out.value(codec, item);
      }
    }
  }
}
