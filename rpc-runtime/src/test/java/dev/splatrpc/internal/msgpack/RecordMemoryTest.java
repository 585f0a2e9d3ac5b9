package dev.splatrpc.internal.msgpack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.spi.MemberReader;
import dev.splatrpc.spi.MemberWriter;
import dev.splatrpc.spi.Members;
import dev.splatrpc.spi.StructCodec;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One byte of a record stands for a name, which is charged to the reader that keeps it. */
class RecordMemoryTest {
  private static final int RECORDS = 100;
  private static final String[] NAMES =
      IntStream.range(0, 60).mapToObj("%0127d"::formatted).toArray(String[]::new);

  /** Writes many long names, and reads them as members that it does not know. */
  private static final class Others extends StructCodec<Map<String, Integer>> {
    Others() {
      super(Members.read().andOthers(), Members.written(NAMES));
    }

    @Override
    protected Map<String, Integer> readMembers(MemberReader in) {
      assertThat(in.next()).isFalse();
      return in.readOthers(Codecs.map(Codecs.INT));
    }

    @Override
    protected void writeMembers(MemberWriter out, Map<String, Integer> value) {
      for (String name : NAMES) {
        out.write(value.getOrDefault(name, 0));
      }
    }
  }

  private static long charge(Payload payload, Codec<?> reader) {
    AtomicLong charged = new AtomicLong();
    Object read = payload.read(reader, charged::addAndGet);
    assertThat((List<?>) read).hasSize(RECORDS);
    return charged.get();
  }

  private static void assertChargedAsAMap(Codec<?> reader) {
    Format format = new CompactFormat(Limits.DEFAULTS);
    Payload records =
        format.payload(Codecs.list(new Others()), Collections.nCopies(RECORDS, Map.of()));
    Payload maps = format.payload(Codecs.OBJECT, records.read(Codecs.OBJECT, Meter.NONE));
    assertThat(charge(records, reader)).isGreaterThan(charge(maps, reader) * 9 / 10);
  }

  @Test
  void anUntypedValuePaysForItsNames() {
    assertChargedAsAMap(Codecs.OBJECT);
  }

  @Test
  void unknownMembersThatAreHeldPayForTheirNames() {
    assertChargedAsAMap(Codecs.list(new Others()));
  }
}
