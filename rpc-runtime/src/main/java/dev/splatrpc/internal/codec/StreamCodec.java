package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.function.Function;

/** A stream, as {@code {"token": t, "values": […]}}. With no token, the values are all there is. */
public record StreamCodec<S, T>(
    Codec<T> item,
    Function<Flow.Publisher<T>, S> fromFlow,
    Function<S, Flow.Publisher<? extends T>> toFlow)
    implements Codec<S> {
  @Override
  public S read(ValueReader in) {
    AbstractReader reader = (AbstractReader) in;
    Object token = null;
    List<T> first = List.of();
    in.beginMap();
    for (String name = in.nextName(); name != null; name = in.nextName()) {
      if (name.equals("token")) {
        token = in.next(Codecs.nullable(Codecs.OBJECT));
      } else if (name.equals("values") && in.peek() != ValueReader.Kind.NULL) {
        first = in.next(Codecs.list(item));
      } else {
        in.skipValue();
      }
    }
    return fromFlow.apply(reader.streams.connect(token, first, item));
  }

  @Override
  public void write(ValueWriter out, S value) {
    Flow.Publisher<? extends T> publisher = toFlow.apply(value);
    out.beginMap();
    out.name("token").value(((AbstractWriter) out).streams.export(publisher, item));
    out.endMap();
  }
}
