package dev.splatrpc.protobuf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.UninterpretedOption.NamePart;
import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.JsonFormat;
import com.google.protobuf.util.Structs;
import com.google.protobuf.util.Values;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.protobuf.example.HelloReply;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProtobufCodecTest {
  record Parcel(List<Kinds> all, Optional<Timestamp> at, Level level) {}

  static final class WithReplies<M extends Message> extends ProtobufCodec<M> {
    WithReplies(Class<M> type) {
      super(type, JsonFormat.TypeRegistry.newBuilder().add(HelloReply.getDescriptor()).build());
    }
  }

  @RpcCodec(ProtobufCodec.class)
  interface Echo {
    @RpcMethod
    default Kinds kinds(Kinds kinds) {
      return kinds;
    }

    @RpcMethod
    default Parcel parcel(Parcel parcel) {
      return parcel;
    }

    @RpcMethod
    default void part(NamePart part) {}

    @RpcMethod
    default String unpack(@RpcCodec(WithReplies.class) Any any) {
      return any.getTypeUrl();
    }
  }

  @AutoClose
  private final RpcServer server =
      RpcServer.builder()
          .add(new ProtobufCodecTest_EchoDispatcher(new Echo() {}))
          .listen(0)
          .start();

  @AutoClose
  private final RpcChannel channel = RpcChannel.connect("http://127.0.0.1:" + server.port());

  @ParameterizedTest
  @ValueSource(strings = {"splat", "http"})
  void everyKindOfFieldCrosses(String scheme) {
    Timestamp at = Timestamp.newBuilder().setSeconds(1_700_000_000).setNanos(1).build();
    Kinds kinds =
        Kinds.newBuilder()
            .setCount(-1)
            .addAllReals(
                List.of(0.1, 1e300, Double.MIN_VALUE, Double.NaN, Double.NEGATIVE_INFINITY))
            .addAllSingles(List.of(0.1f, Float.MAX_VALUE))
            .setRaw(ByteString.copyFrom(new byte[] {0, -1}))
            .setLevelValue(7)
            .putNames(-3, "é<")
            .setZero(0)
            .setAt(at)
            .setFree(Structs.of("none", Values.ofNull(), "one", Values.of(1)))
            .setPacked(Any.pack(at))
            .setInner(Kinds.newBuilder().setText(""))
            .build();
    try (RpcChannel other = RpcChannel.connect(scheme + "://127.0.0.1:" + server.port())) {
      Parcel parcel =
          new Parcel(List.of(kinds, Kinds.getDefaultInstance()), Optional.of(at), Level.HIGH);
      assertThat(new ProtobufCodecTest_EchoClient(other).parcel(parcel)).isEqualTo(parcel);
    }
  }

  @Test
  void theFormIsProtobufsOwnAndUnknownFieldsAreSkipped() {
    assertThat(
            channel.call("kinds", List.of(Map.of("count", 5, "level", 1, "newer", true)), Map.of()))
        .isEqualTo(Map.of("count", "5", "level", "HIGH"));
  }

  @ParameterizedTest
  @CsvSource({
    "kinds, count, many, uint64",
    "kinds, count, 1e999999999, 1e999999999",
    "kinds, at, today, today",
    "part, namePart, a, required fields are missing: is_extension"
  })
  void aBadValueIsRefusedWithItsCause(String method, String field, String value, String cause) {
    assertThatThrownBy(() -> channel.call(method, List.of(Map.of(field, value)), Map.of()))
        .isInstanceOfSatisfying(
            RpcException.class,
            error -> assertThat(error.code()).isEqualTo(RpcException.INVALID_PARAMS))
        .hasMessageContaining(cause);
  }

  @Test
  void anAnyHoldsOnlyTheMessagesThatItsCodecKnows() {
    Echo echo = new ProtobufCodecTest_EchoClient(channel);
    Any reply = Any.pack(HelloReply.getDefaultInstance());
    assertThat(echo.unpack(reply)).endsWith("/HelloReply");
    assertThatThrownBy(() -> echo.kinds(Kinds.newBuilder().setPacked(reply).build()))
        .hasMessageContaining("HelloReply");
  }
}
