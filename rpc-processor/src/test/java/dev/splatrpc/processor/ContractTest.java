package dev.splatrpc.processor;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContractTest {
  private static final String API =
      """
      @NullMarked interface Api {
        enum Size { S, M }
        record Item(String name, Size size, @Nullable Item next) {}
        record Receipt(long id) {}
        @RpcMethod Receipt buy(
            Item item,
            int count,
            @Default("false") boolean gift);
      }""";

  @TempDir Path folder;

  private List<String> compile(String source, Path contract, String... more) throws IOException {
    return new Project(folder)
        .add("p.Api", source)
        .diagnostics(
            Stream.concat(Stream.of("-Asplat.contract=" + contract), Stream.of(more))
                .toArray(String[]::new));
  }

  /**
   * This file was written by format 1. It must open in every later release, so it is never renewed.
   */
  private static final Path FORMAT_1 = Path.of("src/test/resources/contract-format-1.json");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      int count,    | int amount,             | 7: Callers rely on the contract, but in 'buy' the parameter 'count' is now 'amount'. Keep the wire name with @RpcName("count") or @RpcAlias, or accept the change by one clean build with the compiler argument -Asplat.contract.accept=true.
      int count,    | ``                      | 5: Callers rely on the contract, but in 'buy' the parameter 'count' is gone.
      buy(          | order(                  | 1: Callers rely on the contract, but the method 'buy' is gone.
      gift)         | gift, int extra)        | 8: Callers rely on the contract, but in 'buy' the new parameter 'extra' is required.
      int count     | String count            | 7: Callers rely on the contract, but in 'buy' count changes type.
      @Default("false") | @Default("1") int n, @Default("false") | 8: Callers rely on the contract, but in 'buy' the parameter 'gift' has changed position.
      @Default("false") | ``                  | 8: Callers rely on the contract, but in 'buy' the parameter 'gift' is now required.
      S, M          | S                       | 6: Callers rely on the contract, but in 'buy' item.size has the constant 'M' on only one side.
      Item next     | Item following          | 6: Callers rely on the contract, but in 'buy' item.following seems to be renamed.
      long id       | @Nullable Long id       | 5: Callers rely on the contract, but in 'buy' the result.id may be null on only one side.
      int count     | @RpcName("count") long n |
      gift)         | gift, Optional<String> note) |
      S, M          | S, M, L                 |
      long id       | int id, String note     |
      String name   | String name, @Default("1") int n |
      """)
  void onlyABreakingChangeFails(String old, String changed, String error) throws IOException {
    List<String> errors = compile(API.replace(old, changed), FORMAT_1);
    if (error == null) {
      assertThat(errors).isEmpty();
    } else {
      assertThat(errors).singleElement().asString().startsWith("Api.java:" + error);
    }
  }

  private static final String MAPPED =
      """
      import com.fasterxml.jackson.annotation.*;
      @RpcService(mapping = Mapping.JACKSON) interface Api {
        enum Level { @RpcNumber(1) LOW, @RpcNumber(2) HIGH }
        record Id(@JsonValue String text) {}
        @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT) sealed interface Shape {}
        @JsonTypeName("dot") record Dot(Id id, Level level) implements Shape {}
        sealed interface Event {}
        @RpcFallback @RpcName("other") record Other() implements Event {}
        @RpcMethod Shape draw(Shape shape);
        @RpcMethod Event next();
      }""";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      @RpcNumber(2)  | @RpcNumber(3) | has the constant '2' on only one side
      String text    | int text      | shape.id changes type
      WRAPPER_OBJECT | WRAPPER_ARRAY | shape changes type
      "dot"          | "point"       | has the subtype dot on only one side
      HIGH           | TOP           |
      Level level    | Level level, @JsonProperty(access = JsonProperty.Access.READ_ONLY) int rank |
      Event {}       | Event {} @RpcName("new") record Newer() implements Event {} |
      """)
  void mappedFormsAreGuardedToo(String old, String changed, String error) throws IOException {
    Path contract = folder.resolve("contract.json");
    assertThat(compile(MAPPED, contract, "-Asplat.contract.accept=true")).isEmpty();
    List<String> errors = compile(MAPPED.replaceFirst(Pattern.quote(old), changed), contract);
    if (error == null) {
      assertThat(errors).isEmpty();
    } else {
      assertThat(errors).anyMatch(found -> found.contains(error));
    }
  }

  private static final String NEWER =
      """
      @NullMarked interface Api {
        record Query(String text, @Default("1") int page, Map<Long, String> notes) {}
        class Login {
          @com.google.gson.annotations.Expose(serialize = false) public @Nullable String pin;
          @com.google.gson.annotations.Expose(deserialize = false) public int since;
        }
        @RpcMethod void order(@Default("1") int a, int b, @Default("3") int c);
        @RpcMethod(params = ParamsForm.WHOLE) void find(Query query);
        @RpcMethod Login enter(Login login);
      }""";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      @Default("1") int a, int b | int b, @Default("1") int a | 'a' has changed position
      @Default("1") int page     | int page                   | query.page is now required
      Map<Long                   | Map<Integer                | query.notes[] changes type
      Map<Long                   | Map<UUID                   | query.notes changes its keys
      String text                | String words               | query.words seems to be renamed
      ParamsForm.WHOLE           | ParamsForm.MAP             | the form of params has changed
      String pin                 | Integer pin                | login.pin changes type
      int since                  | String since               | the result.since changes type
      int b                      | @Default("2") int b        |
      Query query                | Query renamed              |
      """)
  void whatOnlyFormat2SaysIsGuarded(String old, String changed, String error) throws IOException {
    Path contract = folder.resolve("contract.json");
    assertThat(compile(NEWER, contract, "-proc:only", "-Asplat.contract.accept=true")).isEmpty();
    List<String> errors = compile(NEWER.replace(old, changed), contract, "-proc:only");
    if (error == null) {
      assertThat(errors).isEmpty();
    } else {
      assertThat(errors).anyMatch(found -> found.contains(error));
    }
  }

  @Test
  void aServiceThatIsNotAcceptedAnewKeepsFormat1() throws IOException {
    Path contract = Files.copy(FORMAT_1, folder.resolve("contract.json"));
    String option = "-Asplat.contract=" + contract;
    Project other =
        new Project(folder)
            .using(new Project(folder).add("p.Api", API).compile("-proc:none"))
            .add("p.Other", "interface Other { @RpcMethod void f(int n); }")
            .compile(option, "-Asplat.contract.accept=true");
    assertThat(contract).content().contains("\"x-splat-format\": 2", "\"x-splat-format\": 1");
    assertThat(new Project(folder).using(other).add("p.Api", API).diagnostics(option)).isEmpty();
    Project changed =
        new Project(folder)
            .add("p.Api", API.replace("int count", "byte count"))
            .add("p.Other", "interface Other { @RpcMethod void f(byte n); }");
    assertThat(changed.diagnostics(option))
        .satisfiesExactly(
            error -> assertThat(error).contains("in 'buy' count changes type"),
            error -> assertThat(error).contains("in 'f' n changes type"));
  }

  @Test
  void theTitlesOfTwoServicesDoNotCollide() throws IOException {
    Path contract = folder.resolve("contract.json");
    new Project(folder)
        .add("p.A", "interface A { record Item(int title) {} @RpcMethod void a(Item item); }")
        .add("p.B", "interface B { record Item(long id) {} @RpcMethod void b(Item item); }")
        .compile("-Asplat.contract=" + contract, "-Asplat.contract.accept=true");
    assertThat(contract)
        .content()
        .containsOnlyOnce("\"title\": \"Item\"")
        .containsOnlyOnce("\"title\": \"ItemType\"");
  }

  @Test
  void theWholeOfAnErrorsDataIsDescribedAndGuarded() throws IOException {
    String api =
        """
        @SuppressWarnings("serial") @NullMarked interface Api {
          @RpcError(code = 3, wholeData = true) class Reverted extends Exception { public String output; }
          @RpcMethod void call() throws Reverted;
        }""";
    Path contract = folder.resolve("contract.json");
    assertThat(compile(api, contract, "-Asplat.contract.accept=true")).isEmpty();
    assertThat(contract)
        .content()
        .containsIgnoringWhitespaces("\"data\":{\"title\":\"String\",\"type\":\"string\"}");
    assertThat(compile(api.replace("output", "renamed"), contract)).isEmpty();
    assertThat(compile(api.replace("true", "false"), contract))
        .singleElement()
        .asString()
        .contains("the data of error 3 changes type");
  }

  @Test
  void aChangeCanBeAccepted() throws IOException {
    Path contract = folder.resolve("contract.json");
    assertThat(compile(API, contract)).singleElement().asString().contains("it is missing");
    assertThat(compile(API, contract, "-Asplat.contract.accept=true")).isEmpty();
    String changed = API.replace("count", "amount");
    assertThat(compile(changed, contract)).hasSize(1);
    assertThat(compile(changed, contract, "-Asplat.contract.accept=true")).isEmpty();
    assertThat(compile(changed, contract)).isEmpty();
    assertThat(
            new Project(folder)
                .add("p.Renamed", "interface Renamed { @RpcMethod void f(); }")
                .diagnostics("-Asplat.contract=" + contract))
        .singleElement()
        .asString()
        .contains("the service p.Api is gone");
  }

  private static final String TWO =
      "interface Two { interface A { @RpcMethod void get(int a); @RpcMethod void put(); } interface B { @RpcMethod void get(int a); } }";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
     interface A                           | interface Renamed                        |
     @RpcMethod void put\\(\\);            | } interface C { @RpcMethod void put();   |
     A \\{ @RpcMethod void get\\(int a     | Renamed { @RpcMethod void get(int b      | in 'get' the parameter 'a' is now 'b'
     @RpcMethod void get\\(int a\\); @     | @                                        | the method 'get' is gone
     B \\{ @RpcMethod                      | B {                                      | the service p.Two.B is gone
     @RpcMethod                            | ``                                       | the service p.Two.A is gone
     """)
  void methodsAreKnownByTheirWireNames(String old, String changed, String error)
      throws IOException {
    String option = "-Asplat.contract=" + folder.resolve("contract.json");
    new Project(folder)
        .add("p.Two", TWO)
        .compile(option, "-proc:only", "-Asplat.contract.accept=true");
    assertThat(TWO).containsPattern(old);
    List<String> errors =
        new Project(folder)
            .add("p.Two", TWO.replaceAll(old, changed))
            .diagnostics(option, "-proc:only");
    if (error == null) {
      assertThat(errors).isEmpty();
    } else {
      assertThat(errors).first().asString().contains(error);
    }
  }

  @Test
  void aLongChainOfTypesIsCompared() throws IOException {
    String source =
        IntStream.range(0, 1500)
            .mapToObj(i -> "record T%d(T%d next) {}".formatted(i, i + 1))
            .collect(
                joining(
                    "\n",
                    "interface Api { @RpcMethod void f(T0 first); record T1500(long n) {}",
                    "}"));
    Path contract = folder.resolve("contract.json");
    assertThat(compile(source, contract, "-proc:only", "-Asplat.contract.accept=true")).isEmpty();
    assertThat(compile(source.replace("long n", "int n"), contract, "-proc:only"))
        .singleElement()
        .asString()
        .contains(".next.n changes type");
  }

  @Test
  void aTypeThatTravelsAsAListOfItselfIsCompared() throws IOException {
    String source =
        "@RpcService(mapping = Mapping.JACKSON) interface Api { record Tree(@com.fasterxml.jackson.annotation.JsonValue List<Tree> all) {} @RpcMethod Tree f(Tree tree); }";
    Path contract = folder.resolve("contract.json");
    assertThat(compile(source, contract, "-proc:only", "-Asplat.contract.accept=true")).isEmpty();
    assertThat(compile(source, contract, "-proc:only")).isEmpty();
  }

  @Test
  void aNewerFormatIsRefusedAndLeftAlone() throws IOException {
    Path contract = Files.writeString(folder.resolve("contract.json"), "{\"x-splat-format\": 3}");
    assertThat(compile(API, contract, "-Asplat.contract.accept=true"))
        .singleElement()
        .asString()
        .contains("newer than 2");
    assertThat(contract).hasContent("{\"x-splat-format\": 3}");
  }
}
