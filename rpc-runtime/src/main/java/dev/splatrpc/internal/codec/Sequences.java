package dev.splatrpc.internal.codec;

import dev.splatrpc.codec.Codec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Codecs for collections and arrays. */
public final class Sequences {
  private Sequences() {}

  public record Lists<E>(Codec<E> item) implements SequenceCodec<List<E>, E> {
    @Override
    public List<E> fromList(List<E> items) {
      return items;
    }

    @Override
    public Collection<E> items(List<E> value) {
      return value;
    }
  }

  public record Sets<E>(Codec<E> item) implements SequenceCodec<Set<E>, E> {
    @Override
    public Set<E> fromList(List<E> items) {
      return new LinkedHashSet<>(items);
    }

    @Override
    public boolean hashes(E sample) {
      return true;
    }

    @Override
    public Collection<E> items(Set<E> value) {
      return value;
    }
  }

  /** Any other collection, which {@code copy} makes from a list. */
  public record Copied<C extends Collection<E>, E>(Codec<E> item, Function<List<E>, C> copy)
      implements SequenceCodec<C, E> {
    @Override
    public C fromList(List<E> items) {
      return copy.apply(items);
    }

    @Override
    public boolean hashes(E sample) {
      C one = copy.apply(new ArrayList<>(Collections.singletonList(sample)));
      return !(one instanceof List<?> || one instanceof Queue<?> || one instanceof SortedSet<?>);
    }

    @Override
    public Collection<E> items(C value) {
      return value;
    }
  }

  /** An array of references or of primitives, which {@code create} makes. */
  public record ArrayOf<A, E>(Codec<E> item, IntFunction<A> create) implements SequenceCodec<A, E> {
    @Override
    public A fromList(List<E> items) {
      A array = create.apply(items.size());
      Collections.copy(ArrayViews.<E>of(array), items);
      return array;
    }

    @Override
    public Collection<E> items(A value) {
      return ArrayViews.of(value);
    }
  }
}
