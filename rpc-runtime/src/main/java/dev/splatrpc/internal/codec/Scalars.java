package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Numbers;
import dev.splatrpc.internal.value.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;

/** Codecs for booleans, numbers, strings and bytes. */
public final class Scalars {
  private Scalars() {}

  public record Booleans() implements Codec<Boolean> {
    @Override
    public Boolean read(ValueReader in) {
      return in.nextBoolean();
    }

    @Override
    public void write(ValueWriter out, Boolean value) {
      out.value(value);
    }
  }

  public record Bytes() implements Codec<Byte> {
    @Override
    public Byte read(ValueReader in) {
      return (byte) Numbers.within(in.nextLong(), Byte.MIN_VALUE, Byte.MAX_VALUE, "a byte");
    }

    @Override
    public void write(ValueWriter out, Byte value) {
      out.value(value.longValue());
    }
  }

  public record Shorts() implements Codec<Short> {
    @Override
    public Short read(ValueReader in) {
      return (short) Numbers.within(in.nextLong(), Short.MIN_VALUE, Short.MAX_VALUE, "a short");
    }

    @Override
    public void write(ValueWriter out, Short value) {
      out.value(value.longValue());
    }
  }

  public record Ints() implements Codec<Integer> {
    @Override
    public Integer read(ValueReader in) {
      return in.nextInt();
    }

    @Override
    public void write(ValueWriter out, Integer value) {
      out.value(value.longValue());
    }
  }

  public record Longs() implements Codec<Long> {
    @Override
    public Long read(ValueReader in) {
      return in.nextLong();
    }

    @Override
    public void write(ValueWriter out, Long value) {
      out.value(value.longValue());
    }
  }

  public record Floats() implements Codec<Float> {
    @Override
    public Float read(ValueReader in) {
      return Numbers.toFloat(((AbstractReader) in).nextNumber());
    }

    @Override
    public void write(ValueWriter out, Float value) {
      // By way of its digits, so that 0.1f is sent as 0.1.
      out.value(Double.parseDouble(value.toString()));
    }
  }

  public record Doubles() implements Codec<Double> {
    @Override
    public Double read(ValueReader in) {
      return in.nextDouble();
    }

    @Override
    public void write(ValueWriter out, Double value) {
      out.value(value.doubleValue());
    }
  }

  public record Chars() implements Codec<Character> {
    @Override
    public Character read(ValueReader in) {
      String text = in.nextString();
      if (text.length() != 1) {
        throw new CodecException("expected one character, found " + Texts.quote(text));
      }
      return text.charAt(0);
    }

    @Override
    public void write(ValueWriter out, Character value) {
      out.value(value.toString());
    }
  }

  public record Strings() implements Codec<String> {
    @Override
    public String read(ValueReader in) {
      return in.nextString();
    }

    @Override
    public void write(ValueWriter out, String value) {
      out.value(value);
    }
  }

  public record Binary() implements Codec<byte[]> {
    @Override
    public byte[] read(ValueReader in) {
      return in.nextBytes();
    }

    @Override
    public void write(ValueWriter out, byte[] value) {
      out.value(value);
    }
  }

  public record BigIntegers() implements Codec<BigInteger> {
    @Override
    public BigInteger read(ValueReader in) {
      AbstractReader reader = (AbstractReader) in;
      BigInteger whole = Numbers.toInteger(reader.nextNumber());
      // An exponent makes hundreds of bytes out of six.
      reader.spend(whole.bitLength() / Byte.SIZE);
      return whole;
    }

    @Override
    public void write(ValueWriter out, BigInteger value) {
      out.value(new BigDecimal(value));
    }
  }

  public record BigDecimals() implements Codec<BigDecimal> {
    @Override
    public BigDecimal read(ValueReader in) {
      return in.nextDecimal();
    }

    @Override
    public void write(ValueWriter out, BigDecimal value) {
      out.value(value);
    }
  }
}
