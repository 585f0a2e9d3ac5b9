package dev.splatrpc.openrpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import dev.splatrpc.Signature;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What {@code rpc.discover} makes of several services and of lambdas. */
class DiscoveryTest {
  @RegisterExtension final Resources resources = new Resources();

  /** Its type has the name of one in {@link Signatures}, and its method that of another. */
  interface Rival {
    record Query(String title) {}

    @RpcMethod
    default void size(List<Query> all, @Default("{\"title\":\"Query\"}") Query first) {}
  }

  static ServerBuilder withLambdas(ServerBuilder server) {
    return server
        .add(Signature.named("plain").param("a", Codecs.INT).returning(Codecs.INT), args -> 1)
        .add(
            Signature.named("late")
                .param("a", Codecs.INT, "1")
                .param("b", Codecs.INT)
                .returning(Codecs.INT),
            args -> 1)
        .add(
            Signature.named("rest").variadic("all", Codecs.list(Codecs.INT)).returning(Codecs.INT),
            args -> 1)
        .add(
            Signature.named("one")
                .param("a", Codecs.INT, "1")
                .param("b", Codecs.INT, "2")
                .exactlyOne("a", "b")
                .returning(Codecs.INT),
            args -> 1)
        .add(
            Signature.named("entire")
                .param("map", Codecs.OBJECT)
                .form(ParamsForm.WHOLE)
                .returning(Codecs.INT),
            args -> 1);
  }

  private Line connect(ServerBuilder server) throws IOException {
    return resources.add(new Line(resources.start(server).port()));
  }

  private Line signatures() throws IOException {
    return connect(RpcServer.builder().add(new SignaturesDispatcher(new Signatures() {})));
  }

  static JsonObject discover(Line line) throws IOException {
    return line.call("rpc.discover", "[]").getAsJsonObject("result");
  }

  private static JsonObject method(JsonObject document, String name) {
    return document.getAsJsonArray("methods").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(method -> method.get("name").getAsString().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Returns a text such as {@code by-name b@1 a?@0}: the structure, then each parameter. */
  private static String outline(JsonObject document, String name) {
    JsonObject method = method(document, name);
    StringBuilder text = new StringBuilder(method.get("paramStructure").getAsString());
    for (JsonElement each : method.getAsJsonArray("params")) {
      JsonObject param = each.getAsJsonObject();
      text.append(' ')
          .append(param.get("name").getAsString())
          .append(param.get("required").getAsBoolean() ? "" : "?")
          .append(param.has("x-position") ? "@" + param.get("x-position") : "");
    }
    return text.toString();
  }

  @Test
  void positionsAreOfferedOnlyWhereTheyBindAsListed() throws IOException {
    JsonObject document = discover(signatures());
    Map.of(
            "bindPlain", "either a b c? d?",
            "bindVariadic", "by-name name labels?",
            "bindKeywordOnly", "by-name name city job?",
            "bindOptionalFirst", "by-name b@1 a?@0 c?@2",
            "bindEverything", "by-name query@0 user@4 limit?@1 tags?@2 exact?@3",
            "bindExactlyOne", "by-name realm id? mail?",
            "wholeRecord", "by-name text limit? size? after?",
            "wholeUnion", "by-name type radius",
            "wholeList", "by-position",
            "wholeMap", "by-name")
        .forEach(
            (name, expected) -> assertThat(outline(document, name)).as(name).isEqualTo(expected));
    assertThat(
            method(document, "wholeRecord")
                .getAsJsonObject("x-whole-params")
                .get("name")
                .getAsString())
        .isEqualTo("query");
    assertThat(document.toString())
        .contains("\"x-format\":\"int32\"", "\"maximum\":2147483647")
        .doesNotContain("\"format\":\"int", "\"type\":[");
  }

  @Test
  void xmlRpcSignaturesAreInTheDeclaredOrder() throws IOException {
    Line line = signatures();
    Map<String, String> signatures =
        Map.of(
            "clash", "[['nil','int']]",
            "wholeRecord", "[['struct','struct']]",
            "wholeUnion", "[['struct','struct']]",
            "wholeList", "[['array','array']]",
            "mixed",
                "[['i8','string','int'],['i8','string','int','string'],['i8','string','int','string','dateTime.iso8601']]");
    for (Map.Entry<String, String> expected : signatures.entrySet()) {
      assertThat(line.call("system.methodSignature", "['" + expected.getKey() + "']").get("result"))
          .hasToString(Line.json(expected.getValue()));
    }
  }

  @Test
  void lambdasFollowTheSameRules() throws IOException {
    JsonObject document = discover(connect(withLambdas(RpcServer.builder())));
    assertThat(List.of("plain", "late", "rest", "one", "entire"))
        .map(name -> outline(document, name))
        .containsExactly("either a", "by-name b@1 a?@0", "by-name all?", "by-name a? b?", "either");
    assertThat(method(document, "one").get("x-exactly-one")).hasToString("[[\"a\",\"b\"]]");
  }

  @Test
  void titlesStayDistinctAcrossServicesAndDefaultsStayData() throws IOException {
    JsonObject document =
        discover(
            connect(
                RpcServer.builder()
                    .add(new SignaturesDispatcher(new Signatures() {}))
                    .add(new DiscoveryTest_RivalDispatcher(new Rival() {}))));
    JsonObject schemas = document.getAsJsonObject("components").getAsJsonObject("schemas");
    assertThat(List.of("Query", "Query_2", "Size"))
        .map(name -> schemas.getAsJsonObject(name).get("title").getAsString())
        .containsExactly("Query", "Query2", "Size2");
    assertThat(schemas.getAsJsonObject("Size").get("x-type-name").getAsString()).isEqualTo("Size");
    assertThat(method(document, "size").toString()).contains("\"default\":{\"title\":\"Query\"}");
  }
}
