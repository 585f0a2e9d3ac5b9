package dev.splatrpc.mcp;

import static dev.splatrpc.mcp.Client.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import io.modelcontextprotocol.json.schema.jackson3.DefaultJsonSchemaValidator;
import io.modelcontextprotocol.server.McpServerFeatures.AsyncToolSpecification;
import java.util.List;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is offered, and how it is described. No server is up. */
class ToolsTest {
  @RpcService(value = "files")
  interface Files {
    /**
     * Reads a file.
     *
     * @deprecated use fetch
     */
    @Deprecated
    @RpcMethod(name = "read/all", timeoutMillis = 7)
    void read();

    @RpcMethod(name = "all")
    void read(int times);

    @Deprecated
    @RpcMethod(name = "read_all")
    void readAll();

    @RpcMethod(name = "größe")
    void size();

    @RpcMethod(name = "aNameThatIsFarTooLongForTheApisOfModelsAsItHasSixtyFiveInAll")
    void lengthy();

    @RpcMethod
    Flow.Publisher<String> tail();

    @RpcMethod
    void upload(Flow.Publisher<String> lines);
  }

  interface Plain {}

  private static final RpcChannel CHANNEL = RpcChannel.connect("tcp://127.0.0.1:1");

  static {
    CHANNEL.close();
  }

  private final McpTools.Builder builder = McpTools.builder();

  private static JsonObject tool(Class<?> service, String method) {
    var tools = McpTools.builder().add(CHANNEL, service, method).build().specifications();
    assertThat(tools).hasSize(1);
    return JsonParser.parseString(Json.MAPPER.writeValueAsString(tools.get(0).tool()))
        .getAsJsonObject();
  }

  @ParameterizedTest
  @CsvSource({
    "tail,         has no method 'tail'. Its wire names are files.",
    "rpc.discover, has no method 'rpc.discover'",
    "files.tail,   takes or returns a stream",
    "files.upload, takes or returns a stream",
    "files.größe,  Give it another with addAs",
    "files.aNameThatIsFarTooLongForTheApisOfModelsAsItHasSixtyFiveInAll, Give it another with addAs"
  })
  void aMethodThatCannotBeAToolFailsAtOnce(String method, String says) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.add(CHANNEL, Files.class, method))
        .withMessageContainingAll(method, "ToolsTest$Files", says);
  }

  @Test
  void nothingIsOfferedUnlessItIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.add(CHANNEL, Files.class))
        .withMessageStartingWith("Name the methods");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.add(CHANNEL, Plain.class, "a"))
        .withMessageStartingWith("There is no ToolsTest_Plain.openrpc.json");
    assertThatIllegalStateException().isThrownBy(builder::build);
  }

  @Test
  void twoMethodsCannotShareAName() {
    builder.add(CHANNEL, Files.class, "files.read/all");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.add(CHANNEL, Files.class, "files.read_all"))
        .withMessageContainingAll("'files.read/all'", "'files.read_all'", "'files_read_all'");
    builder.addAs("read-all", CHANNEL, Files.class, "files.read_all");
    assertThat(builder.build().specifications())
        .map(each -> each.tool().name())
        .containsExactly("files_read_all", "read-all");
  }

  @Test
  void overloadsHaveTheirOwnTimeouts() {
    ServiceDocument document = ServiceDocument.of(Files.class);
    assertThat(document.timeoutMillis("files.read/all")).isEqualTo(7);
    assertThat(document.timeoutMillis("files.all")).isZero();
  }

  @Test
  void aToolHasItsMethodsJavadocAndSignature() {
    assertThat(tool(Desk.class, "search"))
        .isEqualTo(
            object(
                """
                {'name': 'search',
                 'description': 'Searches the `whole` catalogue.\\n\\nTakes further arguments of any name (filters): fields that must match\\n\\nReturns: how the call was bound',
                 'inputSchema': {
                   'type': 'object',
                   'properties': {
                     'query': {'type': 'string', 'description': 'what to look for'},
                     'limit': {'type': 'integer', 'minimum': -2147483648, 'maximum': 2147483647, 'default': 20},
                     'tags': {'type': 'array', 'items': {'type': 'string'}},
                     'exact': {'type': 'boolean', 'default': false}},
                   'required': ['query'],
                   'additionalProperties': {'type': 'integer', 'minimum': -2147483648, 'maximum': 2147483647, 'description': 'fields that must match'}},
                 'outputSchema': {
                   'type': 'object',
                   'properties': {'result': {'type': 'string', 'description': 'how the call was bound'}},
                   'required': ['result']},
                 'annotations': {'idempotentHint': true}}
                """));
  }

  @Test
  void whatASchemaCannotSayIsSaidInWords() {
    assertThat(Json.text(tool(Files.class, "files.read/all"), "description"))
        .isEqualTo("Reads a file.\n\nDeprecated: use fetch");
    assertThat(Json.text(tool(Files.class, "files.read_all"), "description"))
        .isEqualTo("Deprecated.");
    assertThat(Json.text(tool(Desk.class, "find"), "description"))
        .isEqualTo("Give exactly one of `id`, `name`.");
    assertThat(Json.text(tool(Desk.class, "order"), "description"))
        .isEqualTo("May fail with: SoldOut.");
    assertThat(tool(Desk.class, "sum").keySet()).doesNotContain("description");
    assertThat(tool(Desk.class, "area").toString())
        .containsOnlyOnce("`width`")
        .contains("\"additionalProperties\":true");
    assertThat(tool(Kinds.class, "future").toString()).contains("1 is LOW", "5 is HIGH");
  }

  @ParameterizedTest
  @CsvSource({"order", "note", "late"})
  void aMethodWithNoResultHasNoOutputSchema(String method) {
    assertThat(tool(Desk.class, method).keySet()).doesNotContain("outputSchema", "annotations");
  }

  @Test
  void aMemberIsShownOnlyOnTheSideThatHasIt() {
    JsonObject account = tool(Kinds.Mapped.class, "account");
    assertThat(account.get("inputSchema").toString()).contains("password").doesNotContain("admin");
    assertThat(account.get("outputSchema").toString()).contains("admin").doesNotContain("password");
  }

  @Test
  void everySchemaIsAnObjectOfTheDialectThatMcpStates() {
    var validator = new DefaultJsonSchemaValidator();
    Clerk.addAll(builder, CHANNEL, Kinds.class);
    Clerk.addAll(builder, CHANNEL, Kinds.Mapped.class);
    assertThat(builder.build().specifications())
        .hasSize(20)
        .map(AsyncToolSpecification::tool)
        .flatMap(tool -> List.of(tool.inputSchema(), tool.outputSchema()))
        .allSatisfy(
            schema -> {
              assertThat(validator.validateSchema(schema).errorMessage()).isNull();
              assertThat(schema).containsEntry("type", "object");
              assertThat(schema.toString()).doesNotContain("#/components");
            });
  }

  @Test
  void aChoiceOfSchemasStatesItsTypes() {
    assertThat(tool(Desk.class, "lookUp").get("outputSchema").toString())
        .contains("\"type\":[\"object\",\"null\"]");
    assertThat(
            tool(Kinds.class, "shape")
                .getAsJsonObject("inputSchema")
                .getAsJsonObject("$defs")
                .getAsJsonObject("Shape")
                .get("type")
                .getAsString())
        .isEqualTo("object");
  }
}
