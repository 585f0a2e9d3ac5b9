package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * The loops over a list's items. Every list shares them, so the JIT cannot tell which codec comes
 * next. Strings, whose codec does less than a call to it costs, get loops of their own.
 */
final class Items {
  private Items() {}

  @SuppressWarnings("unchecked") // E is String when its codec is.
  static <E> List<E> readRest(AbstractReader in, Codec<E> codec) {
    List<E> items = new ArrayList<>(in.itemsToExpect());
    boolean strings = codec instanceof Scalars.Strings;
    do {
      items.add(strings ? (E) in.nextText() : in.next(codec));
    } while (in.nextItem());
    return items;
  }

  static <E> void write(AbstractWriter out, Codec<E> codec, Collection<E> items) {
    boolean strings = codec instanceof Scalars.Strings;
    for (E item : items) {
      if (strings && item != null) {
        out.value((String) item);
      } else {
        out.value(codec, item);
      }
    }
  }
}
