package dev.splatrpc.samples;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.jackson.JacksonCodec;
import java.math.BigDecimal;

/** A service with codecs of its own: a generic one, and one that runs an {@code ObjectMapper}. */
@RpcCodec({Prices.MoneyCodec.class, Prices.BoxCodec.class})
public interface Prices {
  record Money(@JsonSerialize(using = ToStringSerializer.class) BigDecimal amount) {}

  final class MoneyCodec extends JacksonCodec<Money> {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    public MoneyCodec() {
      super(MAPPER, Money.class);
    }
  }

  record Box<T>(T content) {}

  record BoxCodec<T>(Codec<T> content) implements Codec<Box<T>> {
    @Override
    public Box<T> read(ValueReader in) {
      return new Box<>(in.next(content));
    }

    @Override
    public void write(ValueWriter out, Box<T> box) {
      out.value(content, box.content());
    }
  }

  @RpcMethod
  Box<Money> quote(Box<String> sku);
}
