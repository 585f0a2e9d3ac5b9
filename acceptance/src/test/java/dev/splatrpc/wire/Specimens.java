package dev.splatrpc.wire;

import dev.splatrpc.Arg;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Types with every kind of member that the inlined path handles, or hands to a codec. */
public interface Specimens {
  enum Colour {
    RED,
    GREEN,
    A_CONSTANT_WHOSE_NAME_TAKES_MORE_THAN_ONE_SHORT_STRING
  }

  /** It notes which generated method has made it. */
  record Point(int x, long y, double z, boolean on, String label, Colour colour) {
    public static final Set<String> MAKERS = ConcurrentHashMap.newKeySet();

    public Point {
      MAKERS.add(
          StackWalker.getInstance()
              .walk(frames -> frames.skip(1).findFirst())
              .orElseThrow()
              .getMethodName());
      if (x == 13) {
        throw new IllegalArgumentException("13 is unlucky");
      }
    }
  }

  record Sparse(
      Optional<String> a,
      Optional<Point> b,
      String c,
      OptionalInt d,
      OptionalLong e,
      Arg<String> f,
      @Nullable Integer g,
      @Default("7") int h,
      Optional<Instant> i,
      Optional<List<String>> j) {}

  record Containers(
      List<String> words,
      List<@Nullable Point> points,
      List<List<Colour>> grid,
      Map<String, Long> counts,
      Map<String, Optional<Sparse>> named,
      List<OptionalDouble> measures) {}

  @SuppressWarnings("ArrayRecordComponent")
  record Arrays(byte[] bytes, int[] ints, double[] doubles, String[] words) {}

  sealed interface Shape {}

  @RpcName("dot")
  record Dot(Point at) implements Shape {}

  @RpcName("label")
  record Label(String text, Optional<Colour> colour) implements Shape {}

  record Handed(
      Set<Point> points,
      Map<Colour, Point> byColour,
      Shape shape,
      Instant at,
      float ratio,
      short small,
      @Nullable Object any) {}

  record Tree(String name, List<Tree> children, Set<Tree> others) {}

  record Wide(
      int a,
      int b,
      int c,
      int d,
      int e,
      int f,
      int g,
      int h,
      int i,
      int j,
      int k,
      int l,
      int m,
      int n,
      Optional<String> o,
      Optional<String> p) {}

  /** A value, or else why it could not be read. */
  @RpcCodec(Attempts.class)
  record Attempt<T>(Optional<T> value, String failure) {}

  /** It catches what the codec inside it throws. */
  record Attempts<T>(Codec<T> inner) implements Codec<Attempt<T>> {
    @Override
    public Attempt<T> read(ValueReader in) {
      try {
        return new Attempt<>(Optional.of(in.next(inner)), "");
      } catch (RuntimeException e) {
        return new Attempt<>(Optional.empty(), String.valueOf(e.getMessage()));
      }
    }

    @Override
    public void write(ValueWriter out, Attempt<T> attempt) {
      attempt
          .value()
          .ifPresentOrElse(value -> out.value(inner, value), () -> out.value(attempt.failure()));
    }
  }

  record Careful(Attempt<Point> attempt, String after) {}

  @RpcMethod
  Point point();

  @RpcMethod
  List<Sparse> sparse();

  @RpcMethod
  Containers containers();

  @RpcMethod
  Arrays arrays();

  @RpcMethod
  Handed handed();

  @RpcMethod
  Tree tree();

  @RpcMethod
  Careful careful();

  @RpcMethod
  List<Wide> wide();
}
