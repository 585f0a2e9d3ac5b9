package dev.splatrpc.internal.stream;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.spi.MemberReader;
import dev.splatrpc.spi.MemberWriter;
import dev.splatrpc.spi.Members;
import dev.splatrpc.spi.StructCodec;
import java.util.List;

/** The answer to one pull: some items, and whether they are the last. */
record ItemBatch<T>(List<T> values, boolean finished) {
  /** Writes a batch whose items are encoded already. */
  static Payload write(Format format, List<Payload> items, boolean finished) {
    int bytes = items.stream().mapToInt(item -> Slice.sizeOf(item) + 1).sum();
    AbstractWriter out = format.newWriter(bytes + 64);
    out.beginMap();
    out.name("values").beginList();
    items.forEach(out::splice);
    out.endList();
    out.name("finished").value(finished);
    out.endMap();
    return out.finish();
  }

  static <T> Codec<ItemBatch<T>> codec(Codec<T> item) {
    return new StructCodec<>(
        Members.read(Members.optional("values"), Members.optional("finished", "false"))) {
      @Override
      protected ItemBatch<T> readMembers(MemberReader in) {
        List<T> values = null;
        boolean finished = false;
        while (in.next()) {
          if (in.index() == 0) {
            values = in.read(Codecs.nullable(Codecs.list(item)));
          } else {
            finished = in.readBoolean();
          }
        }
        return new ItemBatch<>(values == null ? List.of() : List.copyOf(values), finished);
      }

      @Override
      protected void writeMembers(MemberWriter out, ItemBatch<T> batch) {
        out.write(Codecs.list(item), batch.values);
        out.write(batch.finished);
      }
    };
  }
}
