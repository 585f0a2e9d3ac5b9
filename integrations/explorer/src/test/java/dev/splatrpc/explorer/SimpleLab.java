package dev.splatrpc.explorer;

import dev.splatrpc.Arg;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.internal.value.Tree;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Keeps a line about each call, for a test to compare. */
final class SimpleLab implements Lab {
  final BlockingQueue<String> seen = new LinkedBlockingQueue<>();
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  String saw(Object... values) {
    String line = Arrays.deepToString(values);
    seen.add(line);
    return line;
  }

  @Override
  public String search(
      String query, int limit, List<String> tags, boolean exact, Map<String, Object> filters) {
    return saw(query, limit, tags, exact, filters);
  }

  @Override
  public String late(int first, int second, String source) {
    return saw(first, second, source);
  }

  @Override
  public String patch(Arg<String> name, Arg<List<String>> tags) {
    return saw(name.isAbsent() ? "absent" : name.get(), tags.isAbsent() ? "absent" : tags.get());
  }

  @Override
  public String order(List<Line> lines, Map<String, Integer> stock) {
    return saw(lines, stock);
  }

  @Override
  public String draw(Shape shape, Colour colour, Optional<Level> level, Optional<Tree> tree) {
    return saw(shape, colour, level, tree);
  }

  @Override
  public String store(byte[] data, Optional<Instant> at, Optional<UUID> id) {
    return saw(data, at, id);
  }

  @Override
  public Amounts amounts(long whole, BigDecimal exact) {
    saw(whole, exact);
    return new Amounts(whole, exact);
  }

  @Override
  public String whole(Line line) {
    return saw(line);
  }

  @Override
  public String wholeList(List<Integer> numbers) {
    return saw(numbers);
  }

  @Override
  public String pick(Optional<Integer> id, Optional<String> name) {
    return saw(id, name);
  }

  @Override
  public String checked(int count, String code) {
    return saw(count, code);
  }

  @Override
  public int[] change(int coins) {
    saw(coins);
    return new int[] {coins, 1};
  }

  @Override
  public String money(AtomicBoolean spent) {
    return saw(spent);
  }

  @Override
  public void refuse() throws Refused {
    throw new Refused(MARKUP, 2);
  }

  @Override
  public void hang() {
    saw("hanging");
    released.join();
    saw("released");
  }

  @Override
  public void release() {
    released.complete(null);
  }

  @Override
  public void log(String text) {
    saw(text);
  }

  @Override
  public Flow.Publisher<Long> count(long to, boolean fail) {
    saw(to, fail);
    Stream<Long> failure = Stream.generate(SimpleLab::runOut).limit(fail ? 1 : 0);
    return RpcStreams.publisher(
        () -> Stream.concat(LongStream.rangeClosed(1, to).boxed(), failure).iterator());
  }

  private static Long runOut() {
    throw new RpcException(500, "Out of numbers");
  }

  @Override
  public Flow.Publisher<String> watch() {
    return subscriber ->
        subscriber.onSubscribe(
            new Flow.Subscription() {
              private boolean sent;

              @Override
              public void request(long count) {
                if (!sent) {
                  sent = true;
                  subscriber.onNext(MARKUP);
                }
              }

              @Override
              public void cancel() {
                saw("unwatched");
              }
            });
  }

  @Override
  public String gather(Flow.Publisher<Integer> numbers) {
    List<Integer> all = new ArrayList<>();
    try (RpcStreams.Cursor<Integer> cursor = RpcStreams.blocking(numbers)) {
      cursor.forEach(all::add);
    }
    return saw(all);
  }

  @Override
  public String erase() {
    return saw("erased");
  }

  @Override
  public String odd(String text) {
    return saw(text);
  }
}
