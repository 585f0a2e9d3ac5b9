package dev.splatrpc.release;

import dev.splatrpc.Arg;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Tls;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CompletionException;

/** Calls a {@link Ledger}, and writes down what happened. It needs only 0.1.0's API. */
public final class LedgerCaller {
  private static final Ledger.Party FIRM =
      new Ledger.Firm(new UUID(1, 2), new TreeSet<>(List.of("b", "a")));

  private LedgerCaller() {}

  /** Takes the folder for the reports, a key store, URIs, {@code --} and a command to spawn. */
  public static void main(String[] args) throws Exception {
    Tls tls =
        Tls.defaults().withTrust(KeyStore.getInstance(new File(args[1]), "changeit".toCharArray()));
    List<String> all = List.of(args);
    int split = all.indexOf("--");
    for (String uri : all.subList(2, split)) {
      String scheme = URI.create(uri).getScheme();
      ChannelBuilder builder =
          scheme.matches(".*(tls|https|wss)")
              ? RpcChannel.builder().tls(tls)
              : RpcChannel.builder();
      report(Path.of(args[0], scheme), builder.connect(uri));
    }
    report(
        Path.of(args[0], "stdio"),
        RpcChannel.builder().spawn(new ProcessBuilder(all.subList(split + 1, all.size()))));
  }

  private static void report(Path file, RpcChannel channel) throws IOException {
    try (channel) {
      LedgerClient client = new LedgerClient(channel);
      Files.write(
          file,
          List.of(
              "types: " + types(client),
              "binding: "
                  + client.named().bind("q").tags(List.of("x", "y")).kwarg("year", 1).call(),
              "error: " + failure(() -> client.async().withdraw(8).join()),
              "misfit: " + failure(() -> channel.call("ledger.withdraw", List.of("x"), Map.of())),
              "deadline arrives: "
                  + (client.withTimeout(Duration.ofSeconds(20)).secondsLeft() < 21),
              "and again: " + (client.withTimeout(Duration.ofSeconds(20)).secondsLeft() < 21),
              "deadline ends: "
                  + failure(() -> client.withTimeout(Duration.ofMillis(100)).never().join()),
              "stream: " + stream(client)));
    }
  }

  private static String types(LedgerClient client) {
    Ledger.Memo memo = new Ledger.Memo();
    memo.number = Long.MIN_VALUE;
    memo.setMarks(new int[] {1, 2});
    Ledger.Page<Ledger.Party> last = new Ledger.Page<>(List.of(FIRM), Optional.empty());
    Ledger.Entry back =
        client.echo(
            new Ledger.Entry(
                Ledger.Side.DEBIT,
                new BigDecimal("1.25"),
                Instant.ofEpochSecond(86_400),
                new Ledger.Page<>(List.of(new Ledger.Person("Zo\u00eb", 3)), Optional.of(last)),
                new TreeMap<>(Map.of(7, 0.5)),
                new byte[] {-1},
                memo,
                Arg.of(null),
                Map.of("k", List.of(1)),
                Locale.UK));
    return List.of(
            back.side(),
            back.amount(),
            back.at(),
            back.parties(),
            back.rates(),
            back.seal()[0],
            back.memo().number,
            back.memo().text,
            back.memo().getMarks()[1],
            back.reason().equals(Arg.of(null)),
            back.extra(),
            back.locale())
        .toString();
  }

  private static String stream(LedgerClient client) {
    List<Ledger.Party> seen = new ArrayList<>();
    String end =
        failure(
            () ->
                RpcStreams.blocking(
                        client.replay(RpcStreams.publisher(Collections.nCopies(5_000, FIRM))))
                    .forEach(seen::add));
    return Collections.frequency(seen, FIRM) + " items, " + end;
  }

  private static String failure(Runnable call) {
    try {
      call.run();
      return "none";
    } catch (Exception e) {
      Throwable cause = e instanceof CompletionException ? e.getCause() : e;
      return cause instanceof Ledger.Overdrawn typed
          ? typed.getMessage() + " by " + typed.by
          : cause instanceof RpcException error ? "code " + error.code() : cause.toString();
    }
  }
}
