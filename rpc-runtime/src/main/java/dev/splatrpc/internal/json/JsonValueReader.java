package dev.splatrpc.internal.json;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.ValueReader.Kind;
import dev.splatrpc.internal.message.EnvelopeReader;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Utf8Source;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.LongText;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Odd;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads JSON with Gson. Numbers are taken as text, because Gson's own conversions can round. */
final class JsonValueReader extends EnvelopeReader {
  private final Utf8Source source;
  private final JsonReader json;
  private final Supplier<LongText> longText = this::longText;
  private final @Nullable JsonOutline outline;
  private @Nullable NonFinite nonFinite;

  JsonValueReader(Utf8Source source, Limits limits, int enclosing, @Nullable JsonOutline outline) {
    super(limits, enclosing);
    this.source = source;
    this.outline = outline;
    json = StrictReaders.of(source);
  }

  private JsonToken token() {
    try {
      return json.peek();
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  private void expect(JsonToken token, String expected) {
    if (token() != token) {
      throw mismatch(expected);
    }
  }

  @Override
  public Kind peek() {
    return switch (token()) {
      case NULL -> Kind.NULL;
      case BOOLEAN -> Kind.BOOLEAN;
      case NUMBER -> odd() == null ? Kind.NUMBER : Kind.BYTES;
      case STRING -> Kind.STRING;
      case BEGIN_ARRAY -> Kind.LIST;
      case BEGIN_OBJECT -> Kind.MAP;
      default -> throw new IllegalStateException("a codec read past the end of its value");
    };
  }

  @Override
  public void beginList() {
    expect(JsonToken.BEGIN_ARRAY, "an array");
    enter(false);
    try {
      json.beginArray();
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  @Override
  public boolean nextItem() {
    try {
      if (json.hasNext()) {
        atItem();
        return true;
      }
      json.endArray();
      leave();
      return false;
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  @Override
  public void beginMap() {
    expect(JsonToken.BEGIN_OBJECT, "an object");
    enter(true);
    try {
      json.beginObject();
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  @Override
  public @Nullable String nextName() {
    try {
      if (json.hasNext()) {
        source.startToken(longText, false);
        String name = json.nextName();
        source.endToken();
        return atMember(name);
      }
      json.endObject();
      leave();
      return null;
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  @Override
  public void nextNull() {
    expect(JsonToken.NULL, "null");
    try {
      json.nextNull();
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  @Override
  public boolean nextBoolean() {
    expect(JsonToken.BOOLEAN, "a boolean");
    try {
      return json.nextBoolean();
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  @Override
  public String nextString() {
    atText();
    source.startToken(longText, false);
    String text = text(JsonToken.STRING, "a string");
    source.endToken();
    return text;
  }

  @Override
  public Number nextNumber() {
    return Numbers.parse(numberText(), limits);
  }

  @Override
  public long nextLong() {
    return Numbers.parseLong(numberText(), limits);
  }

  @Override
  public double nextDouble() {
    return Numbers.parseDouble(numberText(), limits);
  }

  @Override
  public Number nextLiteral() {
    String text = numberText();
    Number value = Numbers.parse(text, limits);
    return value instanceof Long && !text.equals("-0") ? value : new NumberText(text, value);
  }

  @Override
  protected Object holdNumber() {
    return Odd.orNumber(numberText(), limits);
  }

  @Override
  protected @Nullable Odd odd() {
    return nonFinite != null && token() == JsonToken.NUMBER ? nonFinite.current() : null;
  }

  @Override
  protected void skipScalar() {
    switch (token()) {
      case NULL -> nextNull();
      case BOOLEAN -> nextBoolean();
      case NUMBER -> passNumber();
      default -> nextString();
    }
  }

  private String numberText() {
    if (odd() != null) {
      throw mismatch("a number");
    }
    return passNumber();
  }

  private String passNumber() {
    String text = text(JsonToken.NUMBER, "a number");
    if (nonFinite != null) {
      nonFinite.advance();
    }
    return text;
  }

  private String text(JsonToken token, String expected) {
    expect(token, expected);
    try {
      return json.nextString();
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  @Override
  public Payload defer() {
    Kind kind = peek();
    if (outline != null && (kind == Kind.LIST || kind == Kind.MAP)) {
      boolean isAnswer = outline.mayHoldNonFinite() && name().matches("result|error");
      skipValue();
      Slice cut = outline.nextCut();
      // A caller can be told that its JSON is malformed, but a server's work would be lost.
      return isAnswer ? withNonFinite(cut, limits) : cut;
    }
    return new Tree(Tree.capture(this), limits);
  }

  private static Payload withNonFinite(Slice text, Limits limits) {
    return meter -> {
      meter.charge(text.length);
      JsonValueReader in = new JsonValueReader(NonFinite.masked(text), limits, 1, null);
      in.nonFinite = new NonFinite(text);
      return in.chargedTo(meter, text.length);
    };
  }

  @Override
  public void finish() {
    if (token() != JsonToken.END_DOCUMENT) {
      throw new IllegalStateException("a codec left part of its value unread");
    }
  }

  private RpcException malformed(IOException cause) {
    // Gson takes a number longer than its buffer for an unquoted string.
    if (source.longestNumber() > limits.get(Limit.NUMBER_LENGTH)) {
      return limits.exceeded(Limit.NUMBER_LENGTH);
    }
    String detail =
        cause instanceof CharacterCodingException
            ? "the text is not UTF-8; over HTTP, name its charset in Content-Type"
            : StrictReaders.withoutAdvice(Texts.describe(cause).lines().findFirst().orElse(""));
    return new MalformedException(detail);
  }
}
