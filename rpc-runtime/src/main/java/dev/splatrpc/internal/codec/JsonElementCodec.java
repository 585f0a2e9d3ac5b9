package dev.splatrpc.internal.codec;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.NullAware;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** A Gson tree, in any format. */
public final class JsonElementCodec implements NullAware<JsonElement> {
  private final Codec<JsonElement> members;

  /** Takes whether the null members of an object are written. */
  public JsonElementCodec(boolean writesNulls) {
    members = writesNulls ? this : new MapCodec.Omitting<>(this, JsonNull.INSTANCE::equals);
  }

  @Override
  public JsonElement read(ValueReader in) {
    return switch (in.peek()) {
      case NULL -> {
        in.nextNull();
        yield JsonNull.INSTANCE;
      }
      case BOOLEAN -> new JsonPrimitive(in.nextBoolean());
      case NUMBER -> new JsonPrimitive(((AbstractReader) in).nextNumber());
      case STRING, DATE_TIME -> new JsonPrimitive(in.nextString());
      case BYTES -> new JsonPrimitive(Base64.getEncoder().encodeToString(in.nextBytes()));
      case LIST -> {
        JsonArray array = new JsonArray();
        Codecs.list(this).read(in).forEach(array::add);
        yield array;
      }
      case MAP -> {
        JsonObject object = new JsonObject();
        Codecs.map(this).read(in).forEach(object::add);
        yield object;
      }
    };
  }

  @Override
  public void write(ValueWriter out, @Nullable JsonElement value) {
    if (value instanceof JsonObject object) {
      Codecs.map(members).write(out, object.asMap());
    } else if (value instanceof JsonArray array) {
      Codecs.list(this).write(out, array.asList());
    } else if (!(value instanceof JsonPrimitive primitive)) {
      out.nullValue();
    } else if (primitive.isBoolean()) {
      out.value(primitive.getAsBoolean());
    } else if (primitive.isNumber()) {
      DynamicCodec.writeNumber(out, primitive.getAsNumber());
    } else {
      out.value(primitive.getAsString());
    }
  }
}
