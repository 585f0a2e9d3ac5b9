package dev.splatrpc.wire;

import static dev.splatrpc.wire.SplatPeer.assertError;
import static dev.splatrpc.wire.SplatPeer.gap;
import static dev.splatrpc.wire.SplatPeer.list;
import static dev.splatrpc.wire.SplatPeer.map;
import static dev.splatrpc.wire.SplatPeer.record;
import static dev.splatrpc.wire.SplatPeer.request;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Internals;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcServer;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.wire.SplatPeer.Raw;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The bounds on a peer's definitions, and how long they last. */
class DefinitionsTest {
  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();
  private RpcServer server;

  @BeforeEach
  void start() {
    server = resources.start(shop.server().limit(Limit.MESSAGE_BYTES, 2_000));
  }

  private SplatPeer connect() throws IOException {
    return resources.add(SplatPeer.connect(server.port()));
  }

  private static void assertServed(SplatPeer peer) throws IOException {
    assertThat(peer.call("add", list(1, 2))).containsExactly(1L, 1L, 3L);
  }

  private static void assertEnded(SplatPeer peer) throws IOException {
    assertError(peer.read(), null, -32700);
    assertThat(peer.hasEnded()).isTrue();
  }

  /** Returns names whose definition has a body of 8,192 bytes. */
  private static List<String> largest() throws IOException {
    List<String> names = new ArrayList<>(Collections.nCopies(63, "x".repeat(127)));
    names.add("x".repeat(60));
    assertThat(SplatPeer.pack(names)).hasSize(8_192);
    return names;
  }

  @Test
  void aNameHas127Bytes() throws IOException {
    SplatPeer peer = connect();
    String name = "é".repeat(63) + "x";
    assertThat(peer.call("any", list(record(peer.define(name, ""), 1, 2))).get(2))
        .isEqualTo(map(name, 1L, "", 2L));
    peer.define("é".repeat(64));
    assertEnded(peer);
  }

  @Test
  void aNameMayHaveAnyHead() throws IOException {
    SplatPeer peer = connect();
    int names = peer.define(new Raw("DC 00 03 D9 01 61 DA 00 01 62 DB 00 00 00 01 63"));
    assertThat(peer.call("any", list(record(names, 1, 2, 3))).get(2))
        .isEqualTo(map("a", 1L, "b", 2L, "c", 3L));
  }

  @Test
  void aDefinitionHasUpTo255Names() throws IOException {
    SplatPeer peer = connect();
    int most = peer.define(IntStream.range(0, 255).mapToObj(i -> "n" + i).toList());
    Object values = list(record(most, gap(254), 1), record(most, gap(255)), record(peer.define()));
    assertThat(peer.call("any", list(values)).get(2))
        .isEqualTo(list(map("n254", 1L), map(), map()));
    peer.define(Collections.nCopies(256, "n"));
    assertEnded(peer);
  }

  @Test
  void aBodyHas8192BytesWhateverTheLimitOnMessages() throws IOException {
    SplatPeer peer = connect();
    peer.define(largest());
    assertServed(peer);
    for (String length : List.of("80 00 20 01", "FF FF FF FF")) {
      SplatPeer other = connect();
      other.write(length);
      assertEnded(other);
    }
  }

  @Test
  void aDirectionHas4096Definitions() throws IOException {
    SplatPeer peer = connect();
    peer.write(String.join(" ", Collections.nCopies(4_094, "80 00 00 01 90")));
    peer.define("add");
    peer.define("b", "a");
    assertThat(peer.call(4_094, record(4_095, 1, 2))).containsExactly(1L, 1L, 3L);
    peer.define();
    assertEnded(peer);
  }

  @Test
  void allTheBodiesHave262144BytesAndCountAsMemory() throws IOException {
    SplatPeer peer = connect();
    for (int i = 0; i < 32; i++) {
      peer.define(largest());
    }
    assertServed(peer);
    Await.until(() -> Internals.memory(server) > 250_000);
    peer.define();
    assertEnded(peer);
    Await.until(() -> Internals.memory(server) == 0);
  }

  @Test
  void aMalformedDefinitionEndsTheConnection() throws IOException {
    String hugeNumber = "C7 07 01 31 65 39 39 39 39 39";
    for (String body :
        List.of(
            "",
            "A1 61",
            "80",
            "91 01",
            "91 C0",
            "91 C1",
            "91 C4 01 61",
            "91 A1 FF",
            "91 A2 61",
            "92 A1 61",
            "91 A1 61 C0",
            "DD 7F FF FF FF",
            hugeNumber,
            "91 " + hugeNumber)) {
      SplatPeer peer = connect();
      peer.define(new Raw(body));
      assertEnded(peer);
    }
  }

  @Test
  void callsBeforeABadDefinitionAreAnswered() throws IOException {
    SplatPeer peer = connect();
    peer.send(request(1, "later", record(peer.define("gate"), "gate")));
    peer.define(list(1));
    assertError(peer.read(), null, -32700);
    shop.gate("gate").complete("open");
    assertThat(peer.read()).containsExactly(1L, 1L, "open");
    assertThat(peer.hasEnded()).isTrue();
  }

  @Test
  void aDefinitionOutlastsTheFrameThatFollowsIt() throws IOException {
    SplatPeer peer = connect();
    int value = peer.define("value");
    assertError(peer.call("any", record(value, "x".repeat(100_000))), 1L, -32054);
    int any = peer.define("any");
    assertError(peer.ask(new Raw("C1")), null, -32700);
    int gate = peer.define("gate");
    peer.send(request(2, "later", record(gate, "gate")));
    assertError(peer.ask(request(null, "$/cancelRequest", map("id", 2))), 2L, -32800);
    assertThat(peer.call(any, record(value, record(gate, 1))).get(2)).isEqualTo(map("gate", 1L));
  }

  @Test
  void anAnswerThatIsTooLargeLosesNoDefinition() throws IOException {
    SplatPeer peer = connect();
    // These grow on the way back, where the absent members are nil.
    Object many = Collections.nCopies(300, record(peer.define("price"), 1));
    assertThat(peer.call("echo", list(many)).get(3)).asString().contains("MESSAGE_BYTES");
    assertThat(peer.heard).hasSize(1);
    Object item = map("name", "pen", "price", 1L, "size", "SMALL", "tags", list());
    assertThat(peer.call("echo", list(list(item))).get(2)).isEqualTo(list(item));
  }

  @Test
  void numbersBelongToOneConnection() throws IOException {
    SplatPeer first = connect();
    assertThat(first.call(first.define("ping"), null)).containsExactly(1L, 1L, null);
    assertError(connect().call(0, null), null, -32700);
  }

  @Test
  void theBytesMayBeCutAnywhere() {
    byte[] bytes =
        "\200\0\0\3\221\241a\0\0\0\2ab\200\0\0\1\220\0\0\0\1c\200\0\0\2\221".getBytes(ISO_8859_1);
    for (int first = 0; first <= bytes.length; first++) {
      for (int second = first; second <= bytes.length; second++) {
        CompactFormat.Session session = new CompactFormat(Limits.DEFAULTS).newSession();
        assertThat(Frames.of(session.framing(), Limits.DEFAULTS, bytes, first, second))
            .containsExactly("ab", "c", "-32700");
      }
    }
  }
}
