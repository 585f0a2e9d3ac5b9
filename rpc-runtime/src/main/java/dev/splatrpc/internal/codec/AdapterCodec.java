package dev.splatrpc.internal.codec;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Texts;
import java.io.IOException;
import java.io.StringReader;

/** Runs a Gson adapter over a tree, so that it works in every format. */
public record AdapterCodec<T>(TypeAdapter<T> adapter, Codec<JsonElement> trees)
    implements Hollow<T> {
  @Override
  public T read(ValueReader in) {
    // From text, because Gson's tree reader would truncate a number that does not fit.
    JsonReader text = new ExactReader(Codecs.JSON.read(in).toString());
    try {
      return adapter.read(text);
    } catch (IOException | JsonParseException | IllegalStateException e) {
      throw new CodecException(Texts.describe(e).lines().findFirst().orElse(""), e);
    }
  }

  @Override
  public void write(ValueWriter out, T value) {
    trees.write(out, adapter.toJsonTree(value));
  }

  @Override
  public boolean isEmpty(T value) {
    return adapter.toJsonTree(value).isJsonNull();
  }

  /** Refuses the numbers that {@code JsonReader} would clamp or round. */
  private static final class ExactReader extends JsonReader {
    ExactReader(String json) {
      super(new StringReader(json));
    }

    @Override
    public long nextLong() throws IOException {
      return Numbers.toLong(Numbers.parse(nextString(), Limits.DEFAULTS));
    }

    @Override
    public int nextInt() throws IOException {
      return (int) Numbers.within(nextLong(), Integer.MIN_VALUE, Integer.MAX_VALUE, "an int");
    }

    @Override
    public double nextDouble() throws IOException {
      return Numbers.toDouble(Numbers.parse(nextString(), Limits.DEFAULTS));
    }
  }
}
