package dev.splatrpc.jackson;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gitlab4j.api.models.Group;
import org.gitlab4j.api.models.Issue;
import org.gitlab4j.api.models.MergeRequest;
import org.gitlab4j.api.models.Project;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.telegram.telegrambots.meta.api.methods.send.SendMessage;
import org.telegram.telegrambots.meta.api.objects.Update;
import org.telegram.telegrambots.meta.api.objects.chat.ChatFullInfo;
import org.telegram.telegrambots.meta.api.objects.message.Message;

/** A service over the root types of GitLab's and Telegram's SDKs agrees with Jackson. */
class SdksTest {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  static final class SdkMapper implements Supplier<ObjectMapper> {
    @Override
    public ObjectMapper get() {
      return MAPPER;
    }
  }

  @JacksonFallback(SdkMapper.class)
  @RpcService(mapping = Mapping.JACKSON)
  interface Sdks {
    @RpcMethod
    Project project(Project value);

    @RpcMethod
    Group group(Group value);

    @RpcMethod
    Issue issue(Issue value);

    @RpcMethod
    MergeRequest mergeRequest(MergeRequest value);

    @RpcMethod
    Update update(Update value);

    @RpcMethod
    Message message(Message value);

    @RpcMethod
    ChatFullInfo chat(ChatFullInfo value);

    @RpcMethod
    SendMessage send(SendMessage value);
  }

  static Stream<Method> methods() {
    return Stream.of(Sdks.class.getMethods());
  }

  @ParameterizedTest
  @MethodSource("methods")
  void whatIsReadAndWrittenBackIsAsJacksonHasIt(Method method) throws Exception {
    Sdks echo =
        (Sdks)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Sdks.class},
                (proxy, called, arguments) -> arguments[0]);
    JavaType type = MAPPER.constructType(method.getReturnType());
    RandomJson values = new RandomJson(MAPPER, new Random(20261231));
    try (RpcServer server =
            RpcServer.builder().add(new SdksTest_SdksDispatcher(echo)).listen(0).start();
        RpcChannel channel = RpcChannel.connect("tcp://127.0.0.1:" + server.port())) {
      for (int i = 0; i < 25; i++) {
        String input = values.of(type, 0).toString();
        JsonElement expected =
            JsonParser.parseString(MAPPER.writeValueAsString(MAPPER.readValue(input, type)));
        Object answer =
            channel.call(method.getName(), List.of(JsonParser.parseString(input)), Map.of());
        assertThat(expected.getAsJsonObject().size()).isGreaterThan(5);
        // Jackson reads this private field itself. We call its getter, which gives an empty list
        // for null.
        String ours =
            new GsonBuilder()
                .serializeNulls()
                .create()
                .toJson(answer)
                .replace(",\"new_chat_members\":[]", "");
        assertThat(JsonParser.parseString(ours)).isEqualTo(expected);
      }
    }
  }
}
