package dev.splatrpc.release;

import dev.splatrpc.CallContext;
import dev.splatrpc.Framing;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Tls;
import java.io.File;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.stream.IntStream;

/** Serves a {@link Ledger} on stdio, or on a port that it prints. It needs only 0.1.0's API. */
public final class LedgerServer implements Ledger {
  /** Takes {@code stdio}, {@code plain}, or the path of a key store. */
  public static void main(String[] args) throws Exception {
    ServerBuilder builder = RpcServer.builder().add(new LedgerDispatcher(new LedgerServer()));
    if (args[0].equals("stdio")) {
      builder.stdio(Framing.NEWLINE).start().closed().join();
      return;
    } else if (!args[0].equals("plain")) {
      char[] password = "changeit".toCharArray();
      builder.tls(
          Tls.defaults().withIdentity(KeyStore.getInstance(new File(args[0]), password), password));
    }
    RpcServer server = builder.listen(0).start();
    System.out.println(server.port());
    server.closed().join();
  }

  @Override
  public Entry echo(Entry entry) {
    return entry;
  }

  @Override
  public String bind(String query, int limit, List<String> tags, Map<String, Integer> filters) {
    return query + " " + limit + " " + tags + " " + filters;
  }

  @Override
  public void withdraw(long amount) throws Overdrawn {
    throw new Overdrawn("too much", amount - 1);
  }

  @Override
  public Flow.Publisher<Party> replay(Flow.Publisher<Party> parties) {
    List<Party> all = new ArrayList<>();
    RpcStreams.blocking(parties).forEach(all::add);
    return RpcStreams.publisher(
        () ->
            IntStream.rangeClosed(0, all.size())
                .mapToObj(
                    i ->
                        i < all.size()
                            ? all.get(i)
                            : LedgerServer.<RuntimeException>fail(new Overdrawn("spent", i)))
                .iterator());
  }

  @SuppressWarnings("unchecked") // An iterator cannot declare the error that its stream does.
  private static <E extends Exception> Party fail(Exception error) throws E {
    throw (E) error;
  }

  @Override
  public long secondsLeft() {
    return CallContext.current().timeLeft().toSeconds();
  }

  @Override
  public CompletableFuture<Void> never() {
    return new CompletableFuture<>();
  }
}
