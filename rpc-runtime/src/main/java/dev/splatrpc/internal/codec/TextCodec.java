package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.Texts;
import java.net.URI;
import java.time.DateTimeException;
import java.util.UUID;
import java.util.function.Function;

/** A value that travels as a string. */
public record TextCodec<T>(String expected, Function<String, T> parse, Function<T, String> print)
    implements Hollow<T> {
  public static final Codec<UUID> UUIDS =
      new TextCodec<>("a UUID", TextCodec::uuid, UUID::toString);
  public static final Codec<URI> URIS = new TextCodec<>("a URI", URI::create, URI::toString);

  @Override
  public T read(ValueReader in) {
    String text = in.nextString();
    try {
      return parse.apply(text);
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      throw new CodecException("expected " + expected + ", found " + Texts.quote(text), e);
    }
  }

  @Override
  public void write(ValueWriter out, T value) {
    out.value(print.apply(value));
  }

  @Override
  public boolean isEmpty(T value) {
    return value.equals(new UUID(0, 0)) || print.apply(value).isEmpty();
  }

  /** {@code UUID.fromString} alone would pad short groups and cut long ones. */
  private static UUID uuid(String text) {
    UUID uuid = UUID.fromString(text);
    if (!uuid.toString().equalsIgnoreCase(text)) {
      throw new IllegalArgumentException("not in the standard form");
    }
    return uuid;
  }
}
