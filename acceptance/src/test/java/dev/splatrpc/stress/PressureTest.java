package dev.splatrpc.stress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Packer;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Child;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Spliterators;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A server in 192 MB, which would exit at its first OutOfMemoryError, under load that it cannot
 * hold.
 */
@Tag("extended")
@Timeout(180)
class PressureTest {
  private static final int CROWD = 36;
  private static final int MB = 1_000_000;

  @RegisterExtension final Resources resources = new Resources();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private Child server;

  /**
   * Serves the shop, and slow or endless large answers. Its arguments may be "guarded" and
   * "few-workers".
   */
  static final class Server {
    public static void main(String[] args) {
      ServerBuilder builder =
          new SimpleShop()
              .server()
              .add(
                  Signature.named("slowly").returning(Codecs.STRING),
                  arguments -> {
                    Thread.sleep(100);
                    return "x".repeat(MB);
                  })
              .add(Signature.named("stuck").notification(), arguments -> new CompletableFuture<>())
              .add(pages(100_000), arguments -> threeOf(100_000))
              .add(pages(MB), arguments -> threeOf(MB))
              .add(pages(4 * MB), arguments -> threeOf(4 * MB));
      if (List.of(args).contains("few-workers")) {
        builder.limit(Limit.WORKER_THREADS, 32);
      }
      if (List.of(args).contains("guarded")) {
        builder.authenticator(Authenticator.bearer(Map.of("t0ken", "friend")));
      }
      System.out.println(builder.listen(0).start().port());
    }

    /** As a cursor does, it makes each item when it is asked whether there is one. */
    private static Flow.Publisher<String> threeOf(int size) {
      return RpcStreams.publisher(
          () ->
              Spliterators.iterator(
                  new Spliterators.AbstractSpliterator<String>(3, 0) {
                    private int left = 3;

                    @Override
                    public boolean tryAdvance(Consumer<? super String> taker) {
                      if (left == 0) {
                        return false;
                      }
                      left--;
                      taker.accept("x".repeat(size));
                      return true;
                    }
                  }));
    }

    private Server() {}
  }

  private static Signature<Flow.Publisher<String>> pages(int size) {
    return Signature.named("pages" + size).returning(Codecs.stream(Codecs.STRING));
  }

  /** Reads a stream on a thread of its own, and adds up the sizes of its items. */
  private Future<Integer> drain(RpcChannel channel, Signature<Flow.Publisher<String>> method) {
    return threads.submit(
        () ->
            StreamSupport.stream(
                    RpcStreams.blocking(Packer.of(channel, method).call()).spliterator(), false)
                .mapToInt(String::length)
                .sum());
  }

  private void start(String... args) throws IOException {
    resources.<AutoCloseable>add(threads::shutdownNow);
    server =
        resources.add(
            new Child(Jvm.of(Server.class, System.getProperty("pressure.heap", "192m"), args)));
  }

  private ShopClient client(Transport transport) {
    return new ShopClient(
        resources.add(
            transport.connect(server.port, RpcChannel.builder().bearer("t0ken").retries(0))));
  }

  private void assertOthersAreServed() throws IOException {
    assertSmallCallsGoOn();
    assertThat(client(Transport.TCP).repeat("x", MB)).hasSize(MB);
  }

  private void assertSmallCallsGoOn() throws IOException {
    ShopClient client = client(Transport.TCP);
    for (int i = 0; i < 200; i++) {
      assertThat(client.add(i, 1)).isEqualTo(i + 1);
      LockSupport.parkNanos(MILLISECONDS.toNanos(4));
    }

    assertThat(resources.add(new Line(server.port)).ask("GET /health HTTP/1.0\r\n\r"))
        .contains("200");
  }

  /**
   * Has each of a crowd write the same bytes, and returns their sockets when the server has taken
   * them.
   */
  private List<Socket> crowd(Raw protocol, int size, byte[] bytes, int length) throws Exception {
    List<Socket> sockets = new ArrayList<>();
    List<Callable<Void>> writes = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Socket socket = resources.add(protocol.connect(server.port));
      sockets.add(socket);
      writes.add(
          () -> {
            socket.getOutputStream().write(bytes, 0, length);
            return null;
          });
    }
    for (Future<Void> write : threads.invokeAll(writes)) {
      write.get();
    }
    return sockets;
  }

  private static byte[] calls(Raw protocol, int count, String method, List<?> params) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    IntStream.range(0, count).forEach(id -> all.writeBytes(protocol.call(id, method, params)));
    return all.toByteArray();
  }

  @ParameterizedTest
  @CsvSource({
    "TCP, repeat",
    "TCP, slowly",
    "SPLAT, repeat",
    "WEBSOCKET, repeat",
    "HTTP, repeat",
    "XML_RPC, repeat"
  })
  void clientsThatAskForMuchAndNeverRead(Raw protocol, String method) throws Exception {
    // What 200 slow handlers allocate at the same moment is theirs, and is more than this heap.
    start(method.equals("slowly") ? "few-workers" : "");
    boolean oneAtATime = !protocol.transport().isTwoWay();
    byte[] calls =
        calls(
            protocol,
            40,
            method,
            method.equals("repeat")
                ? List.of("x".repeat(200), oneAtATime ? 60_000 : 5_000)
                : List.of());
    crowd(protocol, CROWD, calls, calls.length);
    assertOthersAreServed();
  }

  @Test
  void clientsThatSendManySmallCallsAndNeverRead() throws Exception {
    start();
    byte[] calls = calls(Raw.TCP, 9_000, "repeat", List.of("x", 20_000));
    for (int i = 0; i < CROWD; i++) {
      Socket socket = resources.add(Raw.TCP.connect(server.port));
      threads.submit(
          () -> {
            socket.getOutputStream().write(calls);
            return null;
          });
    }
    ShopClient client = client(Transport.TCP);
    // Until their answers back up, they may fill the workers' queue, which has a limit of its own.
    Await.until(
        () ->
            IntStream.range(0, 200)
                .allMatch(
                    i -> client.async().ping().handle((none, error) -> error == null).join()));
    assertThat(server.process.isAlive()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "WEBSOCKET", "HTTP"})
  void uploadsThatNeverFinish(Raw protocol) throws Exception {
    start();
    byte[] upload = protocol.call(1, "repeat", List.of("x".repeat(15 * MB), 0));
    List<Socket> sockets = crowd(protocol, CROWD, upload, upload.length - 10);
    assertOthersAreServed();
    for (Socket socket : sockets) {
      socket.getOutputStream().write(upload, upload.length - 10, 10);
      // On splat://, a result is an array that starts with its kind and its id.
      Raw.readUntil(socket, "result|\\x93\\x01\\x01|MEMORY_BYTES");
    }
    assertThat(client(protocol.transport()).repeat("x".repeat(15 * MB), 0)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "HTTP"})
  void valuesThatAreManyTimesTheirMessages(Raw protocol) throws Exception {
    start();
    for (Object item : List.of(Map.of(), List.of(), "a")) {
      byte[] call = protocol.call(1, "any", List.of(Collections.nCopies(4 * MB, item)));
      for (Socket socket : crowd(protocol, 2, call, call.length)) {
        Raw.readUntil(socket, "MEMORY_BYTES");
      }
    }
    assertOthersAreServed();
  }

  @ParameterizedTest
  @EnumSource
  void manyLongStringsAtOnce(Raw protocol) throws Exception {
    start();
    // One character outside Latin-1 doubles the size of a Java string.
    byte[] call = protocol.call(1, "repeat", List.of("\u20ac" + "x".repeat(15 * MB), 0));
    for (Socket socket : crowd(protocol, 8, call, call.length)) {
      Raw.readUntil(socket, "result|<params>|MEMORY_BYTES");
    }
    assertOthersAreServed();
  }

  @ParameterizedTest
  @EnumSource
  void strangersCostLittle(Raw protocol) throws Exception {
    start("guarded");
    byte[] values =
        protocol.call(
            1,
            "any",
            List.of(Collections.nCopies(protocol == Raw.XML_RPC ? 400_000 : 4 * MB, Map.of())));
    for (Socket socket : crowd(protocol, 2, values, values.length)) {
      Raw.readUntil(socket, "credentials are missing");
    }
    if (protocol != Raw.XML_RPC) {
      Map<String, String> meta =
          IntStream.range(0, 1_400_000)
              .boxed()
              .collect(Collectors.toMap(i -> Integer.toString(i, 36), i -> ""));
      byte[] call = protocol.call(1, "ping", List.of(), meta);
      Raw.readUntil(crowd(protocol, 1, call, call.length).get(0), "metadata is over");
    }
    assertOthersAreServed();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
TCP     | {'jsonrpc':'2.0','id':1,'method':'%s'}
TCP     | {'jsonrpc':'2.0','id':'%s','method':'ping'}
TCP     | {'jsonrpc':'2.0','id':1,'method':'ping','%s':1}
TCP     | [{'jsonrpc':'2.0','id':1,'method':'any','params':['%s']}]
TCP     | {'id':1,'params':['%s']}
TCP     | {'id':1,'error':{'message':'%s'}}{'id':2}
XML_RPC | <methodCall><!--%s--><methodName>ping</methodName></methodCall>
XML_RPC | <methodCall a='%s'><methodName>ping</methodName></methodCall>
XML_RPC | <methodCall><methodName><![CDATA[%s]]></methodName></methodCall>
""")
  void aStrangersLongTextIsChargedWhereverItStands(Raw protocol, String form) throws Exception {
    start("guarded");
    byte[] call =
        protocol.framed(Line.json(form).formatted("\u20ac" + "x".repeat(16 * MB)).getBytes(UTF_8));
    for (Socket socket : crowd(protocol, 3, call, call.length)) {
      Raw.readUntil(socket, "error|fault");
    }
    assertThat(client(Transport.TCP).add(1, 2)).isEqualTo(3);
  }

  @Test
  void manyCallsUnderManyHeaders() throws Exception {
    start("guarded");
    String headers =
        IntStream.range(0, 190)
            .mapToObj(i -> Integer.toString(i, 36) + ":" + "x".repeat(75) + "\r\n")
            .collect(joining());
    String body =
        Line.json(
            Collections.nCopies(1_000, "{'jsonrpc':'2.0','id':1,'method':'ping','meta':{'a':'b'}}")
                .toString());
    byte[] call =
        ("POST / HTTP/1.1\r\nHost: localhost\r\n"
                + headers
                + "Content-Length: "
                + body.length()
                + "\r\n\r\n"
                + body)
            .getBytes(UTF_8);
    for (Socket socket : crowd(Raw.HTTP, 8, call, call.length)) {
      Raw.readUntil(socket, "error");
    }
    assertOthersAreServed();
  }

  @Test
  void notificationsBehindOneThatNeverEnds() throws Exception {
    start();
    byte[] notes =
        Line.json(
                "{'jsonrpc':'2.0','method':'stuck'}"
                    + "{'jsonrpc':'2.0','method':'ping'}".repeat(20_000))
            .getBytes(UTF_8);
    for (int i = 0; i < CROWD; i++) {
      Socket socket = resources.add(Raw.TCP.connect(server.port));
      threads.submit(
          () -> {
            socket.getOutputStream().write(notes);
            return null;
          });
    }
    assertSmallCallsGoOn();
  }

  @ParameterizedTest
  @CsvSource({"36, 40, 1", "120, 10, 1", "36, 4, 4", "1, 50, 10"})
  void aCrowdOfPromptReadersGetsEveryResult(int readers, int calls, int megabytes)
      throws Exception {
    start();
    List<CompletableFuture<Integer>> sizes = new ArrayList<>();
    for (int i = 0; i < readers; i++) {
      ShopClient client = client(Transport.SPLAT);
      IntStream.range(0, calls)
          .forEach(
              call ->
                  sizes.add(client.async().repeat("x", megabytes * MB).thenApply(String::length)));
    }
    assertThat(sizes).allSatisfy(size -> assertThat(size.join()).isEqualTo(megabytes * MB));
  }

  @ParameterizedTest
  @CsvSource({"36, 6, 1", "120, 1, 1", "1, 300, 1", "8, 4, 4"})
  void aCrowdOfPromptReadersGetsEveryItem(int readers, int streams, int megabytes)
      throws Exception {
    start();
    List<Future<Integer>> sizes = new ArrayList<>();
    for (int i = 0; i < readers; i++) {
      RpcChannel channel =
          resources.add(Transport.SPLAT.connect(server.port, RpcChannel.builder()));
      IntStream.range(0, streams)
          .forEach(stream -> sizes.add(drain(channel, pages(megabytes * MB))));
    }
    for (Future<Integer> size : sizes) {
      assertThat(size.get()).isEqualTo(3 * megabytes * MB);
    }
  }

  @Test
  void thousandsOfHeadsThatNeverEnd() throws Exception {
    start();
    byte[] head =
        ("POST / HTTP/1.1\r\n" + ("a:" + "b".repeat(75) + "\r\n").repeat(190)).getBytes(UTF_8);
    for (int i = 0; i < 1_500; i++) {
      resources.add(Raw.HTTP.connect(server.port)).getOutputStream().write(head);
    }
    assertSmallCallsGoOn();
  }

  @Test
  void aPromptReaderGetsEveryResultAndEveryItem() throws Exception {
    start();
    RpcChannel channel = resources.add(Transport.SPLAT.connect(server.port, RpcChannel.builder()));
    List<Future<Integer>> sizes = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      sizes.add(new ShopClient(channel).async().repeat("x", MB).thenApply(String::length));
    }
    for (int i = 0; i < 900; i++) {
      sizes.add(drain(channel, pages(100_000)));
    }
    for (int i = 0; i < sizes.size(); i++) {
      assertThat(sizes.get(i).get()).isEqualTo(i < 200 ? MB : 300_000);
    }
  }
}
