package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Transport;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A caller cannot pass its own metadata off as a header, and its own still arrives. */
class HeadersTest {
  private static final Signature<String> READ =
      Signature.named("read").param("key", Codecs.STRING).returning(Codecs.STRING);

  @RegisterExtension final Resources resources = new Resources();
  private final RpcServer server =
      resources.start(
          RpcServer.builder()
              .add(
                  READ,
                  args -> {
                    CallContext call = CallContext.current();
                    String key = args.get("key");
                    return call.metadata().get(key) + "/" + call.headers().get(key);
                  }));

  private static String forged(String key) {
    return Line.json(
        "{'jsonrpc':'2.0','id':1,'method':'read','params':['%s'],'meta':{'%s':'admin'}}"
            .formatted(key.toLowerCase(Locale.ROOT), key));
  }

  private HttpResponse<String> post(String body, String... headers) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(Transport.HTTP.uri(server.port())))
                .headers(headers)
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private String overWebSocket(String message, String name, String value) {
    CompletableFuture<String> answer = new CompletableFuture<>();
    WebSocket.Listener listener =
        new WebSocket.Listener() {
          @Override
          public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
            answer.complete(text.toString());
            return answer;
          }
        };
    WebSocket socket =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .header(name, value)
            .buildAsync(URI.create(Transport.WEBSOCKET.uri(server.port())), listener)
            .join();
    resources.<AutoCloseable>add(socket::abort);
    socket.sendText(message, true).join();
    return answer.join();
  }

  private static CompletableFuture<Object> read(RpcChannel channel, String key) {
    return channel.callAsync("read", List.of(key), Map.of());
  }

  private RpcChannel connect(Transport transport, ChannelBuilder builder) {
    return resources.add(transport.connect(server, builder));
  }

  @ParameterizedTest
  @ValueSource(strings = {"x-forwarded-user", "Remote-User"})
  void metaNeitherOverrulesAHeaderNorStandsInForOneOfAPost(String key) throws Exception {
    assertThat(overWebSocket(forged(key), key, "guest")).contains("guest/guest");
    assertThat(post(forged(key), key, "guest").body()).contains("guest/guest");
    assertThat(post(forged(key), "via", "proxy").body()).contains("null/null");
  }

  @Test
  void whatAProxyStripsFromAnUpgradeIsNoHeader() {
    assertThat(overWebSocket(forged("x-forwarded-user"), "via", "proxy")).contains("null/null");
    assertThat(overWebSocket(forged("remote-user"), "via", "proxy")).contains("admin/null");
  }

  @ParameterizedTest
  @EnumSource(names = {"HTTP", "XML_RPC", "WEBSOCKET"})
  void eachCallOfABatchKeepsItsOwnMetadata(Transport transport) {
    RpcChannel channel = connect(transport, RpcChannel.builder());
    RpcBatch batch = channel.newBatch();
    List<CompletableFuture<Object>> seen = new ArrayList<>();
    for (String key : List.of("tenant", "authorization")) {
      for (String value : List.of("a", "a", "b")) {
        seen.add(read(channel.withMetadata(key, value).in(batch), key));
      }
    }
    batch.send();
    assertThat(seen)
        .map(value -> value.join().toString().charAt(0))
        .containsExactly('a', 'a', 'b', 'a', 'a', 'b');
  }

  @Test
  void tracesDoNotSplitABatch() {
    RpcChannel channel = connect(Transport.HTTP, RpcChannel.builder());
    RpcBatch batch = channel.newBatch();
    List<CompletableFuture<Object>> seen =
        Stream.of("a", "b")
            .map(id -> read(channel.withMetadata("traceparent", id).in(batch), "traceparent"))
            .toList();
    batch.send();
    assertThat(seen).map(CompletableFuture::join).containsExactly("a/null", "b/null");
  }

  @Test
  void aSuppliedHeaderThatChangesGetsANewWebSocket() {
    AtomicReference<String> key = new AtomicReference<>("first");
    RpcChannel channel =
        connect(Transport.WEBSOCKET, RpcChannel.builder().metadata("x-api-key", key::get));
    assertThat(read(channel, "x-api-key").join()).isEqualTo("first/first");
    key.set("second");
    assertThat(read(channel, "x-api-key").join()).isEqualTo("second/second");
  }

  @Test
  void ourClientRefusesAnEntryThatTheServerWouldIgnore() {
    RpcChannel channel = connect(Transport.WEBSOCKET, RpcChannel.builder().metadata("tenant", "a"));
    RpcException error = Await.failure(read(channel.withMetadata("tenant", "b"), "tenant"));
    assertThat(error).hasMessageContaining("'tenant' is a header of the upgrade");
    assertThat(error.delivery()).isEqualTo(RpcException.Delivery.NOT_SENT);
    assertThat(read(channel.withMetadata("tenant", "a"), "tenant").join()).isEqualTo("a/a");
  }

  @ParameterizedTest
  @CsvSource({"x-forwarded-proto, https", "forwarded, for=192.0.2.1;proto=https"})
  void behindAProxyWithTlsAPlainPageIsForeign(String name, String value) throws Exception {
    String authority = "://127.0.0.1:" + server.port();
    assertThat(post(forged("k"), name, value, "origin", "http" + authority).statusCode())
        .isEqualTo(403);
    assertThat(post(forged("k"), name, value, "origin", "https" + authority).statusCode())
        .isEqualTo(200);
  }
}
