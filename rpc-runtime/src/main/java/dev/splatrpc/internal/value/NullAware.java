package dev.splatrpc.internal.value;

import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueWriter;
import org.jspecify.annotations.Nullable;

/** A codec that gives null a meaning. Every other codec is shielded from it. */
public interface NullAware<T> extends Codec<T> {
  @Override
  void write(ValueWriter out, @Nullable T value);
}
