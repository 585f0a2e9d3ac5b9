package dev.splatrpc.wire;

import static dev.splatrpc.wire.SplatPeer.KEYED;
import static dev.splatrpc.wire.SplatPeer.assertError;
import static dev.splatrpc.wire.SplatPeer.gap;
import static dev.splatrpc.wire.SplatPeer.list;
import static dev.splatrpc.wire.SplatPeer.map;
import static dev.splatrpc.wire.SplatPeer.record;
import static dev.splatrpc.wire.SplatPeer.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Arg;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import dev.splatrpc.wire.SplatPeer.Entries;
import dev.splatrpc.wire.SplatPeer.Raw;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A record is a named map, whatever names its sender has. */
class RecordDriftTest {
  private static final List<String> PART =
      List.of("note", "label", "id", "count", "owner", "inner", "form");
  private static final List<String> BIN = List.of("count", "id", "label", "note");
  private static final List<String> STRANGERS = List.of("extra", "remark", "key", "rest", "*");

  @RegisterExtension final Resources resources = new Resources();
  private final Random random = new Random(1);
  private final Map<List<String>, Integer> numbers = new HashMap<>();
  private SplatPeer peer;

  /** One value, written with records and with plain maps. */
  private record Forms(Object compact, Object plain) {}

  private static final class Describing implements Depot {
    @Override
    public String put(
        Part part,
        int count,
        Optional<Bin> bin,
        List<String> tags,
        Arg<String> owner,
        Map<String, Object> rest) {
      return list(describe(part), count, bin, tags, describe(owner), rest).toString();
    }

    @Override
    public Part part() {
      throw new UnsupportedOperationException();
    }

    @Override
    public Bin bin() {
      throw new UnsupportedOperationException();
    }
  }

  private static String describe(Depot.Part part) {
    return part == null
        ? "null"
        : list(
                part.note().orElse("-"),
                part.label(),
                part.id(),
                part.count(),
                describe(part.owner()),
                part.inner().map(RecordDriftTest::describe).orElse("-"),
                part.form())
            .toString();
  }

  private static String describe(Arg<String> arg) {
    return arg.isPresent() ? String.valueOf(arg.get()) : "-";
  }

  private void connect() throws IOException {
    RpcServer server =
        resources.start(
            new SimpleShop()
                .server()
                .add(new DepotDispatcher(new Describing()))
                .add(new Depot_LegacyDispatcher(String::valueOf)));
    peer = resources.add(SplatPeer.connect(server.port()));
  }

  private void assertPart(Object part, String expected) throws IOException {
    assertThat(peer.call("put", list(part)))
        .containsExactly(1L, 1L, "[" + expected + ", 2, Optional.empty, [], -, {}]");
  }

  private void assertInvalid(Object part, String path) throws IOException {
    List<Object> answer = peer.call("put", list(part));
    assertError(answer, 1L, -32602);
    assertThat(answer.get(4)).isEqualTo(map("reason", "invalid", "path", path));
  }

  @Test
  void membersGoByTheirNames() throws IOException {
    connect();
    int other = peer.define("count", "extra", "id", "note");
    assertPart(record(other, 1, record(other, 2), 3, "n"), "[n, null, 3, 1, -, -, null]");
    assertPart(record(peer.define("note", "label", "id"), "n", "l", 3), "[n, l, 3, 7, -, -, null]");
    assertThat(peer.call("store", list(record(peer.define("key", "remark"), 4, "r"))).get(2))
        .isEqualTo("Crate[note=r, id=4, label=null]");
  }

  @Test
  void anAbsentMemberIsNotNil() throws IOException {
    connect();
    int part = peer.define(PART);
    assertPart(record(part, gap(2), 3), "[-, null, 3, 7, -, -, null]");
    assertPart(record(part, gap(1), gap(1), 3, gap(1), null), "[-, null, 3, 7, null, -, null]");
    assertInvalid(record(part, gap(2), 3, null), "part.count");
    assertInvalid(record(part, gap(3), 1), "part.id");
    assertInvalid(record(part, gap(2), 3, gap(2), record(part, "n")), "part.inner.id");
  }

  @Test
  void aMemberMayBeSpelledOutButNotRepeated() throws IOException {
    connect();
    int part = peer.define(PART);
    List<Object> late = record(part, gap(4), KEYED, "note", "n", "o", KEYED, "id", 3);
    assertPart(late, "[n, null, 3, 7, o, -, null]");
    late.addAll(list(KEYED, "note", "again"));
    assertInvalid(late, "part.note");
    assertInvalid(record(part, KEYED, "id", 3, gap(2), 4), "part.id");
    assertInvalid(record(peer.define("id", "id"), 3, 4), "part.id");
  }

  @Test
  void keywordsAndTheStarMayBeNumberedOrSpelledOut() throws IOException {
    connect();
    int names = peer.define("year", "*", "exact");
    Object star = list("q", 5, "t");
    assertThat(peer.call("search", record(names, 1, star, true, KEYED, "by", "me")).get(2))
        .isEqualTo("q 5 [t] true {year=1, by=me}");
    assertThat(peer.call("search", record(names, KEYED, "*", star, 1)).get(2))
        .isEqualTo("q 5 [t] false {year=1}");
  }

  @Test
  void oneDefinitionServesAnyReader() throws IOException {
    connect();
    int id = peer.define("id");
    for (int i = 0; i < 2; i++) {
      assertPart(record(id, 3), "[-, null, 3, 7, -, -, null]");
      assertThat(peer.call("store", list(record(id, 4))).get(2))
          .isEqualTo("Crate[note=null, id=4, label=null]");
      assertThat(peer.call("any", list(record(id, 5))).get(2)).isEqualTo(map("id", 5L));
    }
  }

  @Test
  void aServerAnswersARecordAsItDoesTheMap() throws IOException {
    connect();
    Set<Object> outcomes = new HashSet<>();
    for (int i = 0; i < 400; i++) {
      boolean legacy = i % 5 == 0;
      Forms params =
          drifted(legacy ? List.of("crate") : List.of("part", "count", "bin", "tags", "owner"), 0);
      List<Object> answers =
          peer.ask(
              Stream.of(params.compact(), params.plain())
                  .map(form -> request(1, legacy ? "store" : "put", form))
                  .toList());
      assertThat(answers.get(0)).as("%s of %s", params, numbers).isEqualTo(answers.get(1));
      List<?> answer = (List<?>) answers.get(0);
      outcomes.add(answer.size() == 3 ? "bound" : ((Map<?, ?>) answer.get(4)).get("reason"));
    }
    assertThat(outcomes).contains("bound", "invalid", "missing", "unexpected", "duplicate");
  }

  @Test
  void aClientReadsARecordAsItDoesTheMap() throws IOException {
    FakeServer server = resources.add(new FakeServer());
    DepotClient depot =
        new DepotClient(resources.add(RpcChannel.connect(Transport.SPLAT.uri(server.port()))));
    CompletableFuture<?> first = depot.async().bin();
    peer = resources.add(SplatPeer.accept(server, 2));
    peer.answer(peer.read(), map("id", 1));
    assertThat(first.join()).hasToString("[none, 3, Optional.empty, 1]");
    Set<Boolean> failed = new HashSet<>();
    for (int i = 0; i < 250; i++) {
      Supplier<CompletableFuture<String>> call =
          i % 4 == 0
              ? () -> depot.async().bin().thenApply(String::valueOf)
              : () -> depot.async().part().thenApply(RecordDriftTest::describe);
      Forms result = drifted(i % 4 == 0 ? BIN : PART, 1);
      String expected = outcome(call.get(), result.plain());
      assertThat(outcome(call.get(), result.compact()))
          .as("%s of %s", result, numbers)
          .isEqualTo(expected);
      failed.add(expected.contains("RpcException"));
    }
    assertThat(failed).containsExactlyInAnyOrder(true, false);
  }

  private String outcome(CompletableFuture<String> call, Object result) throws IOException {
    peer.answer(peer.read(), result);
    return call.exceptionally(String::valueOf).join();
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  private String anyOf(List<String> names) {
    return names.get(random.nextInt(names.size()));
  }

  private Forms drifted(List<String> own, int depth) throws IOException {
    List<String> names = new ArrayList<>(own);
    if (oneIn(4)) {
      Collections.shuffle(names, random);
    }
    if (oneIn(5)) {
      names.remove(oneIn(2) ? names.size() - 1 : random.nextInt(names.size()));
    }
    if (oneIn(4)) {
      names.add(random.nextInt(names.size() + 1), anyOf(oneIn(4) ? own : STRANGERS));
    }
    if (!numbers.containsKey(names)) {
      numbers.put(names, peer.define(names));
    }
    List<Object> compact = record(numbers.get(names));
    List<Object> plain = new ArrayList<>();
    List<String> left = new ArrayList<>();
    int absent = 0;
    for (int slot = 0; slot <= names.size(); slot++) {
      boolean given =
          slot < names.size() && !oneIn(names.get(slot).matches("id|part|crate|type") ? 12 : 2);
      boolean spelled = oneIn(slot < names.size() ? 25 : 3);
      if (absent > 0 && (given || oneIn(3))) {
        compact.add(gap(absent));
        absent = 0;
      }
      if (spelled) {
        String name = anyOf(!left.isEmpty() && !oneIn(6) ? left : oneIn(2) ? own : STRANGERS);
        Forms value = valueOf(name, depth);
        compact.addAll(list(KEYED, name, value.compact()));
        plain.addAll(list(name, value.plain()));
      }
      if (given) {
        Forms value = valueOf(names.get(slot), depth);
        compact.add(value.compact());
        plain.addAll(list(names.get(slot), value.plain()));
      } else if (slot < names.size()) {
        left.add(names.get(slot));
        absent++;
      }
    }
    return new Forms(compact, new Entries(plain));
  }

  private Forms valueOf(String name, int depth) throws IOException {
    if (depth > 2 || oneIn(15)) {
      Object unfit =
          list(null, null, true, Double.NaN, new Raw("D4 09 00"), new Raw("D4 01 35"))
              .get(random.nextInt(6));
      return new Forms(unfit, unfit);
    }
    Object value =
        switch (name) {
          case "part", "inner" -> drifted(PART, depth + 1);
          case "bin", "extra" -> drifted(BIN, depth + 1);
          case "form" -> drifted(List.of("type", "note", "id"), depth + 1);
          case "crate" -> drifted(List.of("note", "id", "label"), depth + 1);
          case "type" -> "box";
          case "id", "key", "count" -> random.nextInt(100);
          case "tags" -> list("t");
          case "*" -> list(map("id", 1));
          default -> name + random.nextInt(100);
        };
    return value instanceof Forms forms ? forms : new Forms(value, value);
  }
}
