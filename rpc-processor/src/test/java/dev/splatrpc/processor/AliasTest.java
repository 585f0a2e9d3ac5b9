package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AliasTest {
  private static final String API =
      """
      @RpcService("shop") public interface Api {
        record Item(@RpcAlias("label") String name) {}
        @RpcMethod @RpcAlias("find") @ExactlyOne({"query", "item"})
        default String search(@RpcAlias({"q", "text"}) Optional<String> query, Optional<Item> item,
            @SuppressWarnings("deprecation") @Deprecated @Default("1") int page, @Kwargs Map<String, Integer> rest) {
          return query.orElse("") + item.map(Item::name).orElse("") + rest;
        }
        class Impl implements Api {}
      }""";

  @TempDir Path folder;

  @Test
  void aServerReadsFormerNamesAndShowsTheCurrentOne() throws Exception {
    List<String> seen = new CopyOnWriteArrayList<>();
    try (URLClassLoader loader = new Project(folder).add("p.Api", API).compile().loader();
        RpcServer server =
            RpcServer.builder()
                .add(Project.dispatcher(loader, "p.Api", "p.Api$Impl"))
                .authenticator(
                    call -> {
                      seen.add(call.method());
                      return Optional.of(() -> "anyone");
                    })
                .listen(0)
                .start()) {
      for (String scheme : List.of("splat", "http")) {
        try (RpcChannel channel = RpcChannel.connect(scheme + "://127.0.0.1:" + server.port())) {
          assertThat(channel.call("shop.find", List.of(), Map.of("q", "tea", "n", 1)))
              .isEqualTo("tea{n=1}");
          Map<String, Object> nullQuery = new HashMap<>(Map.of("item", Map.of("label", "cup")));
          nullQuery.put("text", null);
          assertThat(channel.call("shop.search", List.of(), nullQuery)).isEqualTo("cup{}");
          assertThatThrownBy(() -> channel.call("shop.find", List.of("tea"), Map.of("q", "cup")))
              .hasMessageContaining("shop.search() got multiple values for 'q'");
        }
      }
    }
    assertThat(seen).containsOnly("shop.search");
  }

  @Test
  void aDeprecatedParameterShowsInTheDocumentAndTheClients() throws Exception {
    Project project =
        new Project(folder)
            .add("p.Api", API)
            .compile("-Asplat.clients=python,typescript", "-Asplat.clients.dir=" + folder);
    assertThat(project.generated("p/Api.openrpc.json")).containsOnlyOnce("\"deprecated\"");
    assertThat(project.generated("p/ApiClient.java"))
        .containsIgnoringWhitespaces("@Deprecated public SearchCall page(");
    assertThat(folder.resolve("typescript/api.ts")).content().contains("@deprecated");
    assertThat(folder.resolve("python/api/__init__.py")).content().contains("page: Deprecated.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      @RpcAlias("find")  | ``                 | the alias 'shop.find' is gone
      "q", "text"        | "q"                | the alias 'text' is gone
      @RpcAlias("label") | ``                 | item.name has lost an alias
      "q", "text"        | "item"             | two parameters are named 'item'
      "find"             | "search"           | two methods are named 'shop.search'
      String name        | String name, int label | has 'label' twice
      query              | q2                 | the parameter 'query' is now 'q2'
      """)
  void anAliasIsGuardedAsANameIs(String old, String changed, String error) throws Exception {
    String contract = "-Asplat.contract=" + folder.resolve("contract.json");
    new Project(folder).add("p.Api", API).compile(contract, "-Asplat.contract.accept=true");
    assertThat(new Project(folder).add("p.Api", API.replace(old, changed)).diagnostics(contract))
        .anyMatch(found -> found.contains(error));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      int a, int b         | @RpcAlias("b") int a       | takes the name of another member
      @RpcAlias("x") int a | int a, Optional<Integer> x | r.a has lost an alias
      """)
  void aNameCannotMoveToAnotherMember(String old, String changed, String error) throws Exception {
    String api = "interface Api { record R(%s) {} @RpcMethod void f(R r); }";
    String contract = "-Asplat.contract=" + folder.resolve("contract.json");
    new Project(folder)
        .add("p.Api", api.replace("%s", old))
        .compile(contract, "-Asplat.contract.accept=true");
    assertThat(new Project(folder).add("p.Api", api.replace("%s", changed)).diagnostics(contract))
        .singleElement()
        .asString()
        .contains(error);
  }

  @Test
  void aParameterOfAGroupCanBeRenamed() throws Exception {
    String contract = "-Asplat.contract=" + folder.resolve("contract.json");
    new Project(folder).add("p.Api", API).compile(contract, "-Asplat.contract.accept=true");
    String renamed = API.replace("query", "words").replace("\"q\",", "\"q\", \"query\",");
    assertThat(new Project(folder).add("p.Api", renamed).diagnostics(contract)).isEmpty();
  }
}
