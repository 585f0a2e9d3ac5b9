package dev.splatrpc.promises;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.splatrpc.CallContext;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A shop with three more methods, and short ways to reach it. */
abstract class Fixture {
  static final Duration TIMEOUT = Duration.ofSeconds(20);
  static final Signature<Flow.Publisher<String>> WATCH =
      Signature.named("watch").returning(Codecs.stream(Codecs.STRING));
  static final Signature<String> UPLOAD =
      Signature.named("upload")
          .param("items", Codecs.stream(Codecs.STRING))
          .returning(Codecs.STRING);
  static final Signature<Boolean> JOIN = Signature.named("join").returning(Codecs.BOOLEAN);

  @RegisterExtension final Resources resources = new Resources();
  final SimpleShop shop = new SimpleShop();

  /** What {@code watch} returns. */
  final Source source = new Source();

  /** The argument of {@code upload}, which is answered when the gate of that name opens. */
  final CompletableFuture<Flow.Publisher<String>> uploaded = new CompletableFuture<>();

  /** The channels that {@code join} has kept. */
  final List<RpcChannel> callers = new CopyOnWriteArrayList<>();

  RpcServer server;
  RpcChannel channel;
  Tap tap;

  ServerBuilder serving() {
    return shop.server()
        .add(WATCH, args -> source)
        .add(JOIN, args -> callers.add(CallContext.current().caller()))
        .add(
            UPLOAD,
            args -> {
              uploaded.complete(args.get("items"));
              return shop.gate("upload");
            });
  }

  ShopClient connect(Transport transport) {
    return connect(transport, serving(), RpcChannel.builder());
  }

  ShopClient connect(Transport transport, ServerBuilder serverBuilder, ChannelBuilder builder) {
    server = resources.start(serverBuilder);
    channel = resources.add(transport.connect(server, builder));
    return new ShopClient(channel);
  }

  ShopClient connectByTap(Transport transport, ServerBuilder serverBuilder, ChannelBuilder builder)
      throws IOException {
    server = resources.start(serverBuilder);
    tap = resources.add(new Tap(server.port()));
    channel = resources.add(transport.connect(tap.port(), builder));
    return new ShopClient(channel);
  }

  Line line(ServerBuilder builder) throws IOException {
    server = resources.start(builder);
    return line();
  }

  Line line() throws IOException {
    return resources.add(new Line(server.port()));
  }

  Flow.Publisher<String> watch() {
    return Packer.of(channel, WATCH).call();
  }

  CompletableFuture<String> upload(Flow.Publisher<String> items) {
    return Packer.of(channel, UPLOAD).put(items).callAsync();
  }

  RpcChannel join() {
    Packer.of(channel, JOIN).call();
    return callers.get(callers.size() - 1);
  }

  static <T> T result(CompletableFuture<T> future) {
    assertThat(future).succeedsWithin(TIMEOUT);
    return future.join();
  }

  static String request(Object id, String method, String params) {
    return "{'jsonrpc':'2.0','id':" + id + ",'method':'" + method + "','params':" + params + "}";
  }

  static String notification(String method, String params) {
    return "{'jsonrpc':'2.0','method':'" + method + "','params':" + params + "}";
  }

  static JsonObject parse(String answer) {
    return JsonParser.parseString(answer).getAsJsonObject();
  }

  static void assertOverloaded(RpcException error, Limit limit) {
    assertThat(error).hasMessageContaining("Limit." + limit);
    assertThat(error.code()).isEqualTo(RpcException.OVERLOADED);
  }
}
