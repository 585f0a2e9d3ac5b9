package dev.splatrpc.stress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.internal.http.Bodies;
import dev.splatrpc.testing.Child;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("extended")
@Timeout(300)
class SmallHeapTest {
  @RegisterExtension final Resources resources = new Resources();

  /** Consumes ten million items, with pauses. */
  static final class SlowConsumer {
    public static void main(String[] args) {
      long total = 0;
      try (RpcChannel channel = RpcChannel.connect(args[0])) {
        for (int item : RpcStreams.blocking(new ShopClient(channel).count(10_000_000, -1))) {
          total += item;
          if (item % 100_000 == 0) {
            LockSupport.parkNanos(MILLISECONDS.toNanos(30));
          }
        }
      }
      System.out.println(total);
    }

    private SlowConsumer() {}
  }

  private static String refusal(int port, String start, String piece, int pieces, String end)
      throws IOException {
    try (Line line = new Line(port)) {
      OutputStream out = line.socket.getOutputStream();
      out.write(Line.json(start).getBytes(UTF_8));
      byte[] bytes = Line.json(piece).getBytes(UTF_8);
      for (int i = 0; i < pieces; i++) {
        out.write(bytes);
      }
      String answer = line.ask(end);
      assertThat(line.call("add", "[1,2]").get("result").getAsInt()).isEqualTo(3);
      return answer;
    }
  }

  @Test
  void aServerIn192MegabytesRefusesAbuseAndGoesOn() throws IOException {
    int port = resources.add(new Child(Jvm.of(SimpleShop.class, "192m", "0"))).port;
    String call = "{'jsonrpc':'2.0','id':1,'method':'any','params':[";
    assertThat(refusal(port, call + "'", "x".repeat(1 << 20), 300, "']}"))
        .contains("\"id\":1", "MESSAGE_BYTES");
    assertThat(refusal(port, call, "[".repeat(100_000), 1, "]".repeat(100_000) + "]}"))
        .contains("\"id\":1", "DEPTH");
    assertThat(refusal(port, call, "9".repeat(1_000_000), 5, "]}"))
        .contains("\"id\":1", "NUMBER_LENGTH");
    assertThat(refusal(port, "[", call + "1]},", 19_999, call + "1]}]")).contains("BATCH_CALLS");
    try (Line http = new Line(port)) {
      byte[] bomb = Bodies.gzip(new byte[300 << 20]);
      http.send(
          "POST / HTTP/1.0\r\nContent-Encoding: gzip\r\nContent-Length: " + bomb.length + "\r\n\r");
      http.socket.getOutputStream().write(bomb);
      assertThat(new String(http.socket.getInputStream().readAllBytes(), UTF_8))
          .contains("MESSAGE_BYTES");
    }
    List<Line> idle = new ArrayList<>();
    for (int i = 0; i < 5_000; i++) {
      idle.add(resources.add(new Line(port)));
      idle.get(i).call("ping", "[]");
    }
    for (Transport transport :
        List.of(
            Transport.TCP,
            Transport.SPLAT,
            Transport.HTTP,
            Transport.WEBSOCKET,
            Transport.XML_RPC)) {
      ShopClient client =
          new ShopClient(resources.add(transport.connect(port, RpcChannel.builder())));
      assertThat(client.repeat("x".repeat(10_000_000), 1)).hasSize(10_000_000);
    }
    for (Line line : idle) {
      assertThat(line.call("ping", "[]").has("result")).isTrue();
    }
  }

  @Test
  void aClientThatNeverReadsCannotFillTheServer() throws IOException {
    int port = resources.add(new Child(Jvm.of(SimpleShop.class, "192m", "0"))).port;
    Line deaf = resources.add(new Line(port));
    deaf.send(
        "{'jsonrpc':'2.0','id':1,'method':'repeat','params':['0123456789',10000]}".repeat(5_000)
            + "{'jsonrpc':'2.0','method':'append','params':[1]}");
    ShopClient client =
        new ShopClient(resources.add(Transport.TCP.connect(port, RpcChannel.builder())));
    for (int i = 0; i < 2_000; i++) {
      assertThat(client.add(i, 1)).isEqualTo(i + 1);
    }
    for (int i = 0; i < 5_000; i++) {
      assertThat(deaf.read()).containsAnyOf("0123456789", "OUTBOUND_BYTES");
    }
  }

  @Test
  void tenMillionItemsReachASlowConsumerIn64Megabytes() throws Exception {
    int port = resources.add(new Child(Jvm.of(SimpleShop.class, "64m", "0"))).port;
    assertThat(Jvm.run(Jvm.of(SlowConsumer.class, "64m", Transport.SPLAT.uri(port))))
        .endsWith("49999995000000");
  }

  /** Time is only reported, because no test is timed. */
  @Test
  void memoryGrowsLinearlyWithMessageSize() {
    ShopClient client =
        new ShopClient(
            resources.add(
                Transport.TCP.connect(
                    resources.start(new SimpleShop().server()), RpcChannel.builder())));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    LongSupplier allocated =
        () -> LongStream.of(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
    Map<Integer, Long> perMegabyte = new HashMap<>();
    for (int megabytes : new int[] {10, 1, 10}) {
      String text = "x".repeat(megabytes * 1_000_000);
      long before = allocated.getAsLong();
      long start = System.nanoTime();
      for (int i = 0; i < 10; i++) {
        assertThat(client.repeat(text, 1)).hasSameSizeAs(text);
      }
      perMegabyte.put(megabytes, (allocated.getAsLong() - before) / 10 / megabytes);
      System.out.printf(
          "%d MB: %d ms a call, %d bytes allocated for each MB%n",
          megabytes, (System.nanoTime() - start) / 10_000_000, perMegabyte.get(megabytes));
    }
    assertThat(perMegabyte.get(10)).isLessThan(2 * perMegabyte.get(1));
  }
}
