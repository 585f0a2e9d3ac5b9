package dev.splatrpc.jackson;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.util.List;

/**
 * Hands one type to an {@code ObjectMapper} of Jackson 2, with its modules, mix-ins and
 * serializers. Extend it with a constructor that has no parameters, and name the subclass in
 * {@code @RpcCodec}.
 *
 * <p>The codec is made when its service is first used, and takes the mapper's settings of that
 * time.
 */
public abstract class JacksonCodec<T> implements Codec<T> {
  private final ObjectReader reader;
  private final ObjectWriter writer;
  private final JavaType type;

  /** For a class with no type arguments. */
  protected JacksonCodec(ObjectMapper mapper, Class<T> type) {
    this(mapper, mapper.constructType(type));
  }

  /** For a generic type. */
  protected JacksonCodec(ObjectMapper mapper, TypeReference<T> type) {
    this(mapper, mapper.constructType(type));
  }

  private JacksonCodec(ObjectMapper mapper, JavaType type) {
    reader = mapper.readerFor(type);
    writer = mapper.writer();
    this.type = type;
  }

  @Override
  public final T read(ValueReader in) {
    try {
      return reader.readValue(JsonText.read(in));
    } catch (JsonProcessingException e) {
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
              : writer.getTypeFactory().constructSpecializedType(type, value.getClass());
      JsonText.write(
          out, (type.hasGenericTypes() ? writer.forType(own) : writer).writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw refusal(e);
    }
  }

  private static CodecException refusal(JsonProcessingException failure) {
    List<JsonMappingException.Reference> path =
        failure instanceof JsonMappingException mapping ? mapping.getPath() : List.of();
    return JsonText.refusal(
        failure, path.stream().map(step -> JsonText.step(step.getFieldName(), step.getIndex())));
  }
}
