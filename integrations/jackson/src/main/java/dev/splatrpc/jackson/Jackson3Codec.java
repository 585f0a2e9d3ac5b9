package dev.splatrpc.jackson;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import tools.jackson.core.JacksonException;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;

/** As {@link JacksonCodec}, for an {@code ObjectMapper} of Jackson 3. */
public abstract class Jackson3Codec<T> implements Codec<T> {
  private final ObjectReader reader;
  private final ObjectWriter writer;
  private final JavaType type;

  /** For a class with no type arguments. */
  protected Jackson3Codec(ObjectMapper mapper, Class<T> type) {
    this(mapper, mapper.constructType(type));
  }

  /** For a generic type. */
  protected Jackson3Codec(ObjectMapper mapper, TypeReference<T> type) {
    this(mapper, mapper.constructType(type));
  }

  private Jackson3Codec(ObjectMapper mapper, JavaType type) {
    reader = mapper.readerFor(type);
    writer = mapper.writer();
    this.type = type;
  }

  @Override
  public final T read(ValueReader in) {
    try {
      return reader.readValue(JsonText.read(in));
    } catch (JacksonException e) {
      throw refusal(e);
    }
  }

  @Override
  public final void write(ValueWriter out, T value) {
    try {
      // A container needs its items' type. Any other value is written as its own class, which may
      // hide or add members.
      JavaType own =
          type.isContainerType() || !type.hasGenericTypes()
              ? type
              : writer.typeFactory().constructSpecializedType(type, value.getClass());
      JsonText.write(
          out, (type.hasGenericTypes() ? writer.forType(own) : writer).writeValueAsString(value));
    } catch (JacksonException e) {
      throw refusal(e);
    }
  }

  private static CodecException refusal(JacksonException failure) {
    return JsonText.refusal(
        failure,
        failure.getPath().stream()
            .map(step -> JsonText.step(step.getPropertyName(), step.getIndex())));
  }
}
