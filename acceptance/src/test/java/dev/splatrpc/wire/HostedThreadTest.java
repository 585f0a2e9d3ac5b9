package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.HostedResponse;
import dev.splatrpc.Invocation;
import dev.splatrpc.RpcFunction;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of the thread that calls a hosted endpoint. */
class HostedThreadTest {
  @RegisterExtension final Resources resources = new Resources();
  private final ServerBuilder builder = RpcServer.builder();
  private final Thread caller = Thread.currentThread();
  private final List<Thread> noted = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Object> later = new CompletableFuture<>();
  private Dispatcher note = method("note", arguments -> noted.add(Thread.currentThread()));
  private RpcServer server;

  @AfterEach
  void clearTheInterrupt() {
    Thread.interrupted();
  }

  private static Dispatcher method(String name, RpcFunction function) {
    return Dispatcher.of(Signature.named(name).returning(Codecs.OBJECT), function);
  }

  /** Posts a batch. A name with a question mark is a request, and any other a notification. */
  private HostedResponse handle(Dispatcher first, String... calls) throws IOException {
    server = resources.start(builder.hosted("/", at -> at.add(first).add(note)));
    String batch =
        Stream.of(calls)
            .map(
                call -> "{'jsonrpc':'2.0','method':'" + call.replace("?", "','id':'" + call) + "'}")
            .collect(joining(",", "[", "]"));
    byte[] body = batch.replace('\'', '"').getBytes(UTF_8);
    return server
        .hosted("/")
        .handle(HostedRequest.of("POST", Map.of(), new ByteArrayInputStream(body)));
  }

  private Dispatcher onceTheCallerWaits(Runnable action) {
    return method(
        "later",
        arguments -> {
          new Thread(
                  () -> {
                    Await.until(() -> caller.getState() == Thread.State.WAITING);
                    action.run();
                  })
              .start();
          return later;
        });
  }

  private void assertInterruptedBeforeTheNextCall(Dispatcher first, String call) {
    assertThatThrownBy(() -> handle(first, call, "note", "note?"))
        .isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
    later.complete(null);
    server.close();
    assertThat(noted).isEmpty();
  }

  @Test
  void aNotificationThatMustWaitStartsOnIt() throws IOException {
    assertThat(handle(onceTheCallerWaits(() -> later.complete(null)), "later", "note").status())
        .isEqualTo(204);
    assertThat(noted).containsExactly(caller);
  }

  @Test
  void itDoesNotWaitForTheEndOfANotification() throws IOException {
    assertThat(handle(method("later", arguments -> later), "later").status()).isEqualTo(204);
    assertThat(later.complete(null)).isTrue();
  }

  @Test
  void anInterruptCancelsTheNotificationsThatWait() {
    assertInterruptedBeforeTheNextCall(onceTheCallerWaits(caller::interrupt), "later");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ignored", "inline", "thrown", "wrapped", "intercepted"})
  void anInterruptOfAHandlerCancelsTheRest(String how) {
    Dispatcher first =
        method(
            "first",
            arguments -> {
              caller.interrupt();
              try {
                if (!how.equals("ignored") && !how.equals("inline")) {
                  new CountDownLatch(1).await();
                }
                return "done";
              } catch (InterruptedException e) {
                throw how.equals("wrapped") ? new IllegalStateException(e) : e;
              }
            });
    if (how.equals("intercepted")) {
      builder.intercept(Invocation::proceed);
    } else if (how.equals("inline")) {
      first = first.nonBlocking();
      note = note.nonBlocking();
    }
    assertInterruptedBeforeTheNextCall(first, "first?");
  }

  @Test
  void anAnswerThatIsWholeOutlivesAnInterrupt() throws IOException {
    RpcFunction interrupted =
        arguments -> {
          throw new InterruptedException();
        };
    assertThat(handle(method("only", interrupted), "only?").body()).asString().contains("-32603");
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void anInterruptOfAnotherThreadIsOnlyAFailure() throws IOException {
    RpcFunction waited =
        arguments -> {
          throw new ExecutionException(new InterruptedException());
        };
    handle(method("first", waited), "first?", "note?");
    assertThat(Thread.interrupted()).isFalse();
    assertThat(noted).containsExactly(caller);
  }
}
