package dev.splatrpc.neighbours;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.HostedRequest;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Tls;
import dev.splatrpc.neighbours.Greeter.Guest;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A user's application: two servers, and a channel for each protocol with and without TLS. */
public final class App implements Supplier<List<String>>, AutoCloseable {
  private static final List<String> PLAIN = List.of("splat", "tcp", "ws", "http", "xmlrpc+http");
  private static final List<String> SECURE =
      List.of("splat+tls", "tcp+tls", "wss", "https", "xmlrpc+https");
  private static final char[] PASSWORD = "changeit".toCharArray();
  private static final JsonElement NOTES = JsonParser.parseString("{\"likes\":[\"thé\",2,true]}");

  private final Tls trust;
  private final RpcServer plain;
  private final RpcServer secure;
  private final List<RpcChannel> channels = new ArrayList<>();

  /** Takes a key store with a certificate for {@code localhost}. */
  public App(String keyStore) throws IOException, GeneralSecurityException {
    KeyStore keys = KeyStore.getInstance(new File(keyStore), PASSWORD);
    trust = Tls.defaults().withTrust(keys);
    plain = server().hosted("/hosted", endpoint -> endpoint.add(greeter())).start();
    secure = server().tls(Tls.defaults().withIdentity(keys, PASSWORD)).start();
    for (String scheme : PLAIN) {
      channels.add(RpcChannel.connect(scheme + "://127.0.0.1:" + plain.port()));
    }
    for (String scheme : SECURE) {
      channels.add(trusting().connect(scheme + "://localhost:" + secure.port()));
    }
  }

  static ServerBuilder server() {
    return RpcServer.builder().add(greeter()).listen(0);
  }

  private static GreeterDispatcher greeter() {
    return new GreeterDispatcher(guest -> new Guest("Hello, " + guest.name(), guest.notes()));
  }

  private ChannelBuilder trusting() {
    return RpcChannel.builder().tls(trust);
  }

  /** Uses everything, and returns a line for each outcome. */
  @Override
  public List<String> get() {
    List<String> lines = new ArrayList<>();
    channels.forEach(channel -> lines.add(greet(channel)));
    for (String scheme : SECURE) {
      try (RpcChannel wrongName = trusting().connect(scheme + "://127.0.0.1:" + secure.port())) {
        lines.add(greet(wrongName));
      } catch (RpcException e) {
        lines.add(e.toString().contains("subject alternative names") ? "wrong name" : e.toString());
      }
    }
    Object described = channels.get(0).callAsync("rpc.discover", List.of(), Map.of()).join();
    lines.add("described " + String.valueOf(described).contains("Guest"));
    for (String notes : List.of("1" + "0".repeat(70), "TRUE", "\"\\'\"", "\"\t\"", "\"\\u12G4\"")) {
      lines.add(post(notes).contains("-32700") ? "not JSON" : "JSON");
    }
    return lines;
  }

  static String greet(RpcChannel channel) {
    // Longer than a TLS record, a chunk and a WebSocket fragment.
    String padding = " ".repeat(100_000);
    Guest answer = new GreeterClient(channel).greet(new Guest("world" + padding, NOTES));
    return answer.notes().equals(NOTES) ? answer.name().replace(padding, "!") : answer.toString();
  }

  private String post(String notes) {
    String call =
        "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"greet\",\"params\":[{\"name\":\"\",\"notes\":"
            + notes
            + "}]}";
    HostedRequest request =
        HostedRequest.of(
            "POST",
            Map.of("Content-Type", List.of("application/json")),
            new ByteArrayInputStream(call.getBytes(UTF_8)));
    try {
      return new String(plain.hosted("/hosted").handle(request).body(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    channels.forEach(RpcChannel::close);
    secure.close();
    plain.close();
  }
}
