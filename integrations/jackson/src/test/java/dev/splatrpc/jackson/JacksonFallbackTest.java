package dev.splatrpc.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.gson.JsonParser;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JacksonFallbackTest {
  @TempDir Path folder;

  static final class Two implements Supplier<ObjectMapper> {
    @Override
    public ObjectMapper get() {
      return new ObjectMapper();
    }
  }

  static final class Three implements Supplier<tools.jackson.databind.json.JsonMapper> {
    @Override
    public tools.jackson.databind.json.JsonMapper get() {
      return new tools.jackson.databind.json.JsonMapper();
    }
  }

  record Raw(@JsonRawValue String json, String token) {}

  record Shy(@JsonIgnoreProperties("token") List<Raw> all) {}

  record Order(@Default("1") int count, Raw raw, JsonNode extra, Shy shy) {}

  static class Box<T> {
    @JsonRawValue public String token = "1";
    public T content;
  }

  @JsonIgnoreProperties("token")
  static final class ShyBox extends Box<String> {}

  @JacksonFallback(Two.class)
  @RpcService(mapping = Mapping.JACKSON)
  interface Orders {
    @RpcMethod
    default Order echo(Order order) {
      return order;
    }
  }

  @JacksonFallback(Three.class)
  @RpcService(mapping = Mapping.JACKSON)
  interface Boxes {
    @RpcMethod
    Box<String> box();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "splat"})
  void onlyWhatIsRefusedGoesToTheMapperAndNothingHiddenIsSent(String scheme) {
    try (RpcServer server =
            RpcServer.builder()
                .add(new JacksonFallbackTest_OrdersDispatcher(new Orders() {}))
                .add(new JacksonFallbackTest_BoxesDispatcher(ShyBox::new))
                .listen(0)
                .start();
        RpcChannel channel = RpcChannel.connect(scheme + "://127.0.0.1:" + server.port())) {
      String order = "{raw:{json:'[1]',token:a},extra:{b:true},shy:{all:[{json:'2',token:c}]}}";
      assertThat(channel.call("echo", List.of(JsonParser.parseString(order)), Map.of()))
          .hasToString("{count=1, raw={json=[1], token=a}, extra={b=true}, shy={all=[{json=2}]}}");
      assertThat(channel.call("box", List.of(), Map.of())).hasToString("{content=null}");
    }
  }

  /** Returns what javac prints for a service that takes a {@code T}. */
  private String compile(String fallback, String declarations) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Api.java"),
            """
        import com.fasterxml.jackson.annotation.*; import com.fasterxml.jackson.databind.*;
        import dev.splatrpc.annotations.*; import dev.splatrpc.jackson.*; import java.util.*;
        %s @RpcService(mapping = Mapping.JACKSON) interface Api {
          class Mine implements java.util.function.Supplier<ObjectMapper> { public ObjectMapper get() { return null; } }
          class Wrong implements java.util.function.Supplier<String> { public String get() { return null; } }
          %s
          @RpcMethod void f(T value);
        }"""
                .formatted(fallback, declarations));
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    ToolProvider.getSystemJavaCompiler()
        .run(
            null,
            printed,
            printed,
            "-processor",
            "dev.splatrpc.processor.RpcProcessor",
            "-d",
            folder.toString(),
            source.toString());
    return printed.toString(UTF_8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Api.U, java.util.Calendar | record T(List<U> all, Calendar day) {} record U(@JsonRawValue String json) {}
      Api.T                     | record T(@JsonFormat(pattern = "yyyy") Calendar day) {}
      Api.T                     | record T(Map<U, String> byKey) {} record U(@JsonRawValue String json) {}
      Api.T                     | @JsonTypeInfo(use = JsonTypeInfo.Id.NAME) sealed interface T {} @JsonTypeName("u") record U(@JsonRawValue String json) implements T {}
      """)
  void aRefusalNamesTheLineAndTheLineListsTheTypes(String types, String declarations)
      throws IOException {
    assertThat(compile("", declarations)).contains("error", "@JacksonFallback on the service");
    assertThat(compile("@JacksonFallback(Api.Mine.class)", declarations))
        .doesNotContain("error")
        .contains("go to your ObjectMapper: " + types + ". ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Mine  | record T(java.util.concurrent.Future<String> later) {} | there is none for java.util.concurrent.Future
      Mine  | record T(@Default("x") int n) {}                       | A default must be a JSON literal
      Wrong | record T(int n) {}                                     | Wrong is not one
      """)
  void whatNoMapperCouldMendIsStillAnError(String mapper, String declarations, String error)
      throws IOException {
    assertThat(compile("@JacksonFallback(Api." + mapper + ".class)", declarations))
        .contains(error)
        .doesNotContain("Or hand");
  }

  @Test
  void aServiceThatNeedsNoMapperNamesNone() throws IOException {
    assertThat(compile("@JacksonFallback(Api.Mine.class)", "record T(int n) {}")).isEmpty();
    assertThat(folder.resolve("ApiWire.java")).content().doesNotContain("Mapper");
  }
}
