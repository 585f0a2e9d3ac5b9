package dev.splatrpc.jackson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.google.gson.JsonParser;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

class JacksonCodecTest {
  private static final ObjectMapper MAPPER =
      new ObjectMapper().addMixIn(Card.class, WithoutCode.class);

  record Card(
      @JsonSerialize(using = Mask.class) String number, String code, List<Integer> limits) {}

  interface WithoutCode {
    @JsonIgnore
    String code();
  }

  static final class Mask extends JsonSerializer<String> {
    @Override
    public void serialize(String value, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeString("****" + value.substring(value.length() - 2));
    }
  }

  static final class CardsCodec extends JacksonCodec<List<Card>> {
    CardsCodec() {
      super(MAPPER, new TypeReference<>() {});
    }
  }

  static final class Node3Codec extends Jackson3Codec<ObjectNode> {
    Node3Codec() {
      super(new tools.jackson.databind.ObjectMapper(), ObjectNode.class);
    }
  }

  record Wallet(List<Card> cards, JsonNode two, ObjectNode three) {}

  @RpcService(mapping = Mapping.JACKSON)
  @RpcCodec({CardsCodec.class, JsonNodeCodec.class, Node3Codec.class})
  interface Wallets {
    @RpcMethod
    Wallet echo(Wallet wallet);
  }

  private static RpcServer server;

  @BeforeAll
  static void start() {
    server =
        RpcServer.builder()
            .add(new JacksonCodecTest_WalletsDispatcher(wallet -> wallet))
            .listen(0)
            .start();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static Object echo(String scheme, String json) {
    try (RpcChannel channel = RpcChannel.connect(scheme + "://127.0.0.1:" + server.port())) {
      return channel.call("echo", List.of(JsonParser.parseString(json)), Map.of());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp", "splat", "xmlrpc+http"})
  void theUsersMapperReadsAndWritesInEveryFormat(String scheme) {
    assertThat(
            echo(
                scheme,
                "{cards:[{number:'1234',code:'999',limits:[1]}],two:{a:[true,null,0.5]},three:{b:c}}"))
        .hasToString(
            "{cards=[{number=****34, limits=[1]}], two={a=[true, null, 0.5]}, three={b=c}}");
  }

  @Test
  void aTreeKeepsEveryDigit() {
    assertThat(echo("tcp", "{two:[0.12345678901234567890123,123456789012345678901234]}").toString())
        .contains("[0.12345678901234567890123, 123456789012345678901234]");
  }

  @Test
  void aRefusalHasItsPathAndNamesNoClass() {
    assertThatThrownBy(() -> echo("tcp", "{cards:[{limits:[1,{}]}]}"))
        .isInstanceOfSatisfying(
            RpcException.class,
            error -> assertThat(error.code()).isEqualTo(RpcException.INVALID_PARAMS))
        .hasMessageEndingWith("'wallet.cards': its ObjectMapper refused it, at [0].limits[1]");
    assertThatThrownBy(() -> echo("tcp", "{three:[]}"))
        .hasMessageEndingWith("'wallet.three': its ObjectMapper refused it");
  }
}
