package dev.splatrpc.internal.codec;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** Views any array as a list, without reflection. */
final class ArrayViews {
  private ArrayViews() {}

  /** Returns a list that reads and writes through to the array, boxing primitives. */
  @SuppressWarnings("unchecked") // The caller names the array's item type.
  static <E> List<E> of(Object array) {
    return (List<E>) view(array);
  }

  private static List<?> view(Object array) {
    if (array instanceof int[] a) {
      return new View<Integer>(a.length, i -> a[i], (v, i) -> a[i] = v);
    } else if (array instanceof long[] a) {
      return new View<Long>(a.length, i -> a[i], (v, i) -> a[i] = v);
    } else if (array instanceof double[] a) {
      return new View<Double>(a.length, i -> a[i], (v, i) -> a[i] = v);
    } else if (array instanceof float[] a) {
      return new View<Float>(a.length, i -> a[i], (v, i) -> a[i] = v);
    } else if (array instanceof short[] a) {
      return new View<Short>(a.length, i -> a[i], (v, i) -> a[i] = v);
    } else if (array instanceof byte[] a) {
      return new View<Byte>(a.length, i -> a[i], (v, i) -> a[i] = v);
    } else if (array instanceof char[] a) {
      return new View<Character>(a.length, i -> a[i], (v, i) -> a[i] = v);
    } else if (array instanceof boolean[] a) {
      return new View<Boolean>(a.length, i -> a[i], (v, i) -> a[i] = v);
    }
    return Arrays.asList((Object[]) array);
  }

  private static final class View<E> extends AbstractList<E> implements RandomAccess {
    private final int size;
    private final IntFunction<E> getter;
    private final ObjIntConsumer<E> setter;

    View(int size, IntFunction<E> getter, ObjIntConsumer<E> setter) {
      this.size = size;
      this.getter = getter;
      this.setter = setter;
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public E get(int index) {
      return getter.apply(index);
    }

    @Override
    public E set(int index, E value) {
      E old = get(index);
      setter.accept(value, index);
      return old;
    }
  }
}
