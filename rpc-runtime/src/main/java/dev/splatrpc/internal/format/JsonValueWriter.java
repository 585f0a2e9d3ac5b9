package dev.splatrpc.internal.format;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonWriter;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.Payload;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Base64;

/** Writes JSON with Gson. */
final class JsonValueWriter extends EnvelopeWriter {
  /** One call on Gson's writer, which declares an exception that our sink never throws. */
  private interface Step {
    void run(JsonWriter json) throws IOException;
  }

  private final JsonWriter json;

  JsonValueWriter(JsonFormat format, int sizeHint, int enclosing) {
    super(format, sizeHint, enclosing);
    json = new JsonWriter(new Utf8Sink(sink));
    json.setStrictness(Strictness.STRICT);
  }

  private void write(Step step) {
    try {
      step.run(json);
    } catch (IOException | IllegalStateException e) {
      throw incomplete();
    }
  }

  @Override
  public void value(boolean value) {
    write(json -> json.value(value));
  }

  @Override
  public void value(long value) {
    write(json -> json.value(value));
  }

  @Override
  public void value(double value) {
    write(json -> json.value(finite(value)));
  }

  @Override
  public void value(BigDecimal value) {
    literal(value);
  }

  @Override
  public void value(String value) {
    write(json -> json.value(value));
  }

  @Override
  public void value(byte[] value) {
    beforeRawValue();
    sink.write('"');
    sink.write(Base64.getEncoder().encode(value));
    sink.write('"');
  }

  @Override
  public void literal(Number value) {
    write(json -> json.value(value instanceof Double real ? finite(real) : value));
  }

  @Override
  public void nullValue() {
    write(JsonWriter::nullValue);
  }

  @Override
  public void beginList() {
    enter();
    write(JsonWriter::beginArray);
  }

  @Override
  public void endList() {
    leave();
    write(JsonWriter::endArray);
  }

  @Override
  public void beginMap() {
    enter();
    write(JsonWriter::beginObject);
  }

  @Override
  public ValueWriter name(String name) {
    write(json -> json.name(name));
    return this;
  }

  @Override
  public void endMap() {
    leave();
    write(JsonWriter::endObject);
  }

  @Override
  void beforeRawValue() {
    write(json -> json.jsonValue(""));
  }

  @Override
  public Payload finish() {
    write(JsonWriter::close);
    return written();
  }
}
