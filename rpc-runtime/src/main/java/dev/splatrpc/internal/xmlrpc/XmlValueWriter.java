package dev.splatrpc.internal.xmlrpc;

import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.TreeWriter;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Holds a value for {@link XmlPrinter}, refusing now what XML-RPC cannot carry, so that one call
 * fails and not its batch.
 */
final class XmlValueWriter extends TreeWriter {
  /** About what one value takes: in the tree, and then as tags. */
  private static final int VALUE_BYTES = 128;

  private final XmlRpcFormat format;
  private Meter meter = Meter.NONE;
  private boolean named;

  XmlValueWriter(XmlRpcFormat format) {
    super(format.limits());
    this.format = format;
  }

  @Override
  public AbstractWriter chargedTo(Meter meter) {
    this.meter = meter;
    return this;
  }

  @Override
  public ValueWriter name(String name) {
    named = true;
    return super.name(checked(name));
  }

  @Override
  public void dateTime(Temporal value, String iso) {
    try {
      ZonedDateTime zoned =
          value instanceof Instant instant
              ? instant.atZone(format.zone())
              : LocalDateTime.from(value).atZone(format.zone());
      // A time that the zone skips or repeats, or a year of five digits, would come back as
      // another.
      boolean exact =
          value instanceof Instant
              ? zoned.equals(zoned.withEarlierOffsetAtOverlap())
              : zoned.toLocalDateTime().equals(value);
      ZonedDateTime written = format.fractions() ? zoned : zoned.withNano(0);
      add(
          exact && zoned.getYear() >= 0 && zoned.getYear() <= 9999
              ? written.toOffsetDateTime()
              : iso);
    } catch (DateTimeException outOfRange) {
      add(iso);
    }
  }

  @Override
  protected void add(@Nullable Object value) {
    boolean member = named;
    named = false;
    if (value == null && !format.nil()) {
      if (member) {
        return;
      }
      throw new CodecException("XML-RPC has no null unless XmlRpcOptions.withNil is set");
    } else if (!format.i8()
        && (value instanceof BigInteger
            || (value instanceof Long whole && whole != whole.intValue()))) {
      throw new CodecException(
          "XML-RPC has no integer past 32 bits unless XmlRpcOptions.withI8 is set");
    }
    long length =
        value instanceof String text
            ? text.length()
            : value instanceof byte[] data ? data.length : 0;
    meter.charge(VALUE_BYTES + 2 * length);
    super.add(value instanceof String text ? checked(text) : value);
  }

  private static String checked(String text) {
    OptionalInt illegal = text.codePoints().filter(c -> !XmlPrinter.isLegal(c)).findFirst();
    if (illegal.isPresent()) {
      throw new CodecException(
          "XML cannot carry the character U+%04X; send such text as bytes"
              .formatted(illegal.getAsInt()));
    }
    return text;
  }
}
