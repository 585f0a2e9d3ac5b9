package dev.splatrpc.release;

import dev.splatrpc.Arg;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcFallback;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcService;
import dev.splatrpc.annotations.RpcTag;
import dev.splatrpc.annotations.Variadic;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;

/** A service as a user of 0.1.0 wrote it, which reaches each kind of generated codec. */
@RpcService("ledger")
@SuppressWarnings("ArrayRecordComponent")
public interface Ledger {
  enum Side {
    @RpcName("dr")
    DEBIT,
    @RpcFallback
    OTHER
  }

  @RpcTag("kind")
  sealed interface Party {}

  @RpcName("person")
  record Person(String name, @Default("18") int age) implements Party {}

  @RpcName("firm")
  record Firm(UUID id, SortedSet<String> brands) implements Party {}

  record Page<T>(List<T> items, Optional<Page<T>> next) {}

  final class Memo {
    public long number;
    public Optional<String> text = Optional.empty();
    private int[] marks;

    public int[] getMarks() {
      return marks;
    }

    public void setMarks(int[] marks) {
      this.marks = marks;
    }
  }

  record Entry(
      Side side,
      BigDecimal amount,
      Instant at,
      Page<Party> parties,
      SortedMap<Integer, Double> rates,
      byte[] seal,
      Memo memo,
      Arg<String> reason,
      Object extra,
      @RpcCodec(LocaleCodec.class) Locale locale) {}

  final class LocaleCodec implements Codec<Locale> {
    @Override
    public Locale read(ValueReader in) {
      return Locale.forLanguageTag(in.nextString().substring(1));
    }

    @Override
    public void write(ValueWriter out, Locale value) {
      out.value("#" + value.toLanguageTag());
    }
  }

  @RpcError(code = 402)
  final class Overdrawn extends Exception {
    private static final long serialVersionUID = 1L;
    public long by;

    public Overdrawn(String message) {
      super(message);
    }

    Overdrawn(String text, long amount) {
      this(text);
      by = amount;
    }
  }

  @RpcMethod
  Entry echo(Entry entry);

  @RpcMethod
  String bind(
      String query,
      @Default("20") int limit,
      @Variadic List<String> tags,
      @Kwargs Map<String, Integer> filters);

  @RpcMethod
  void withdraw(long amount) throws Overdrawn;

  /** Sends the items back, and then fails. */
  @RpcMethod(errors = Overdrawn.class)
  Flow.Publisher<Party> replay(Flow.Publisher<Party> parties);

  @RpcMethod
  long secondsLeft();

  @RpcMethod
  CompletableFuture<Void> never();
}
