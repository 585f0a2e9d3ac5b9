package dev.splatrpc.wire;

import static dev.splatrpc.wire.SplatPeer.KEYED;
import static dev.splatrpc.wire.SplatPeer.assertError;
import static dev.splatrpc.wire.SplatPeer.gap;
import static dev.splatrpc.wire.SplatPeer.list;
import static dev.splatrpc.wire.SplatPeer.map;
import static dev.splatrpc.wire.SplatPeer.record;
import static dev.splatrpc.wire.SplatPeer.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Limit;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.wire.SplatPeer.Raw;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The messages of version 2 of {@code splat://}, as a server reads and answers them. */
class CompactMessagesTest {
  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();
  private int port;
  private SplatPeer peer;

  @BeforeEach
  void connect() throws IOException {
    port = resources.start(shop.server().limit(Limit.BATCH_CALLS, 5)).port();
    peer = resources.add(SplatPeer.connect(port));
  }

  private void assertServes() throws IOException {
    assertThat(peer.ask(request(99, "add", list(1, 2)))).containsExactly(1L, 99L, 3L);
  }

  @Test
  void theExampleOnThePageIsAnswered() throws IOException {
    peer.write("80 00 00 07 93 A1 61 A1 62 A1 2A");
    peer.write("80 00 00 05 91 A3 61 64 64");
    peer.write("00 00 00 0B 95 00 01 01 C0 93 D4 02 00 01 02");
    assertThat(peer.readHex(8)).isEqualTo("00 00 00 04 93 01 01 03");
  }

  @Test
  void aNewerClientIsServedAndAnOlderOneIsToldOurVersion() throws IOException {
    assertThat(resources.add(SplatPeer.connect(port, 200, 2)).call("add", list(1, 2)))
        .containsExactly(1L, 1L, 3L);
    assertThat(resources.add(SplatPeer.connect(port, 1, 2)).hasEnded()).isTrue();
  }

  @Test
  void anIdOfAnyWidthIsEchoed() throws IOException {
    int add = peer.define("add");
    for (int bit : new int[] {0, 5, 7, 8, 15, 16, 31, 32, 63}) {
      for (long id : new long[] {(1L << bit) - 1, 1L << bit, -(1L << bit), ~(1L << bit)}) {
        assertThat(peer.ask(request(id, add, list(1, 2)))).containsExactly(1L, id, 3L);
        assertError(peer.ask(request(id, "nope", null)), id, -32601);
      }
    }
  }

  @Test
  void aNumberNeedNotBeInItsShortestForm() throws IOException {
    int names = peer.define("a", "b");
    peer.define("add");
    for (String one :
        List.of(
            "CC 01",
            "CD 00 01",
            "CE 00 00 00 01",
            "CF 00 00 00 00 00 00 00 01",
            "D0 01",
            "D1 00 01",
            "D2 00 00 00 01",
            "D3 00 00 00 00 00 00 00 01")) {
      assertThat(peer.ask(request(new Raw(one), new Raw(one), record(names, 1, 2))))
          .containsExactly(1L, 1L, 3L);
    }
    for (String params :
        List.of(
            "93 D5 02 00 00 01 02", "DC 00 03 D4 02 00 01 02", "DD 00 00 00 03 D4 02 00 01 02")) {
      assertThat(peer.call("add", new Raw(params))).containsExactly(1L, 1L, 3L);
    }
  }

  @Test
  void notificationsRunInOrderAndAreNotAnswered() throws IOException {
    int append = peer.define("append");
    int value = peer.define("value");
    peer.send(request(null, append, record(value, 1)));
    peer.send(request(null, "nope", null));
    peer.send(list(request(null, append, list(2)), request(null, "append", map("value", 3))));
    assertThat(peer.call("appended", null)).containsExactly(1L, 1L, list(1L, 2L, 3L));
  }

  @Test
  void eachMessageOfABatchStandsAlone() throws IOException {
    List<Object> answers =
        peer.ask(
            list(
                request(1, "add", record(peer.define("b", "a"), 1, 2)),
                list(0, 2, "add"),
                request(null, "append", list(4)),
                "junk",
                request(3, peer.define("ping"), null)));
    assertThat(answers).hasSize(4);
    assertThat(answers.get(0)).isEqualTo(list(1L, 1L, 3L));
    assertError(answers.get(1), 2L, -32600);
    assertError(answers.get(2), null, -32600);
    assertThat(answers.get(3)).isEqualTo(list(1L, 3L, null));
    assertThat(shop.appended()).containsExactly(4);
  }

  @Test
  void aBatchThatIsMalformedOrTooLongRunsNothing() throws IOException {
    Object add = request(1, "add", list(1, 2));
    assertError(peer.ask(list(add, request(2, "add", record(0, 1, 2)))), null, -32700);
    assertError(peer.ask(list(add, request(2, 0, null))), null, -32700);
    assertError(peer.ask(Collections.nCopies(6, add)), null, -32054);
    assertThat(shop.calls).hasValue(0);
    assertServes();
  }

  @Test
  void metadataIsAPlainMapOfStrings() throws IOException {
    Map<?, ?> seen = (Map<?, ?>) peer.ask(list(0, 1, "context", map("tenant", "a"), null)).get(2);
    assertThat(seen.get("tenant")).isEqualTo("a");
    for (Object meta : list(record(peer.define("tenant"), "a"), map("tenant", 1), "a", list())) {
      assertError(peer.ask(list(0, 2, "context", meta, null)), 2L, -32600);
    }
    assertError(peer.ask(list(0, 3, "context", map("a", "x".repeat(16_384)), null)), 3L, -32054);
  }

  @Test
  void anErrorCarriesItsData() throws IOException {
    assertThat(peer.call("buy", list(5)))
        .containsExactly(2L, 1L, 409L, "only 3 left", map("left", 3L));
    assertThat(peer.call("fail", list("throw")))
        .containsExactly(2L, 1L, 42L, "no", map("why", list("because")));
    assertThat(peer.call("nope", null)).startsWith(2L, 1L, -32601L).last().isNull();
  }

  @Test
  void whatIsNoMessageIsRefusedAndOtherCallsGoOn() throws IOException {
    peer.send(request(50, "later", list("gate")));
    for (Object frame :
        list(
            list(0, 7),
            list(0, 7, "ping", null),
            list(0, 7, "ping", null, null, null),
            list(0, 7, null, null, null),
            list(0, 7, list("ping"), null, null),
            list(0, 7, "ping", null, "params"),
            list(3, 7, "ping", null, null))) {
      assertError(peer.ask(frame), 7L, -32600);
    }
    for (Object frame :
        list(
            null,
            5,
            list(),
            list(0),
            list("0", 7, "ping", null, null),
            request("7", "ping", null),
            request(1.5, "ping", null),
            request(BigInteger.ONE.shiftLeft(63), "ping", null),
            record(peer.define("a"), 0),
            map("jsonrpc", "2.0", "id", 7, "method", "ping"))) {
      assertError(peer.ask(frame), null, -32600);
    }
    shop.gate("gate").complete("open");
    assertThat(peer.read()).containsExactly(1L, 50L, "open");
  }

  @Test
  void aMalformedFrameFailsAlone() throws IOException {
    int two = peer.define("a", "b");
    for (Object frame :
        list(
            new Raw(""),
            new Raw("C1"),
            new Raw("95 00 CD 01"),
            request(1, 1, list()),
            request(1, -1, list()),
            request(1, two, list()),
            request(null, "add", record(1, 1, 2)))) {
      assertError(peer.ask(frame), null, -32700);
    }
    for (Object params :
        list(
            record(1, 1, 2),
            record(65_535),
            record(two, 1, 2, 3),
            record(two, 1, gap(2)),
            record(two, gap(2), 1),
            record(two, 1, 2, KEYED, "c"),
            record(two, "no int", record(9)),
            new Raw("93 D4 02 00 01"),
            new Raw("93 D5 02 00"),
            new Raw("93 D4 02 00 01 D4 03"),
            new Raw("93 D4 02 00 01 02 03"))) {
      assertError(peer.call("add", params), null, -32700);
    }
    assertThat(shop.calls).hasValue(0);
    assertServes();
  }

  @Test
  void aMarkOrAGapOutOfPlaceIsAnUnknownExtension() throws IOException {
    peer.define("a");
    for (String value :
        List.of("92 01 D4 02 00", "91 D4 03 01", "91 C7 01 02 00", "92 DC 00 00 D4 02 00")) {
      assertError(peer.call("any", list(new Raw(value))), 1L, -32602);
    }
  }

  @Test
  void aCallIsCancelledByItsId() throws IOException {
    peer.send(request(70_000, "later", list("gate")));
    shop.awaitCall("gate");
    Object cancel =
        request(null, peer.define("$/cancelRequest"), record(peer.define("id"), 70_000));
    assertError(peer.ask(cancel), 70_000L, -32800);
  }

  @Test
  void eachDirectionHasItsOwnNumbers() throws IOException {
    peer.send(request(1, peer.define("askBack"), record(peer.define("b", "a"), 5, 4)));
    List<Object> back = peer.read();
    assertThat(back.get(2)).isEqualTo("add");
    assertThat(back.get(4)).isEqualTo(map("a", 4L, "b", 5L));
    peer.answer(back, 9);
    assertThat(peer.read()).containsExactly(1L, 1L, 9L);
  }
}
