package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A codec that is made at its first use. Threads that race may each make one. */
public final class LazyCodec<T> implements Hollow<T> {
  private final Supplier<Codec<T>> make;
  private volatile @Nullable Codec<T> made;

  public LazyCodec(Supplier<Codec<T>> make) {
    this.make = make;
  }

  private Codec<T> codec() {
    Codec<T> codec = made;
    if (codec == null) {
      codec = make.get();
      made = codec;
    }
    return codec;
  }

  @Override
  public T read(ValueReader in) {
    return codec().read(in);
  }

  @Override
  public void write(ValueWriter out, T value) {
    codec().write(out, value);
  }

  @Override
  public boolean isEmpty(T value) {
    return Hollow.isEmpty(codec(), value);
  }
}
