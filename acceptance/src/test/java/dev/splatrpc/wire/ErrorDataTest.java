package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.testing.FakeServer;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Declared errors whose data is not an object of their members. */
@SuppressWarnings("serial")
class ErrorDataTest {
  @RpcError(code = 1)
  static final class Bare extends RuntimeException {}

  @RpcError(code = 2)
  static final class Counted extends RuntimeException {
    final int left;

    Counted(int left) {
      this.left = left;
    }
  }

  @RpcError(code = 3, wholeData = true)
  static final class Reverted extends RuntimeException {
    final Optional<String> output;

    Reverted(String message, Optional<String> output) {
      super(message);
      this.output = output;
    }
  }

  @RpcError(code = 4, wholeData = true)
  static final class Anything extends RuntimeException {
    final @Nullable Object data;

    Anything(@Nullable Object data) {
      this.data = data;
    }
  }

  record Slot(Instant start) {}

  @RpcError(code = 5, wholeData = true)
  static final class Taken extends RuntimeException {
    final List<Slot> slots;

    Taken(List<Slot> slots) {
      this.slots = slots;
    }
  }

  @RpcError(code = 6, wholeData = true)
  static final class Wait extends RuntimeException {
    final int seconds;

    Wait(int seconds) {
      this.seconds = seconds;
    }
  }

  @RpcError(code = 7)
  static final class Shared extends RuntimeException {
    @SuppressWarnings("StaticAssignmentOfThrowable") // That is the case under test.
    private static final Shared INSTANCE = new Shared();

    private Shared() {}

    static Shared get() {
      return INSTANCE;
    }
  }

  interface Node {
    @RpcMethod
    void run() throws Bare, Counted, Reverted, Anything, Taken, Wait, Shared;
  }

  @RegisterExtension final Resources resources = new Resources();

  private Throwable answeredWith(String members) throws IOException {
    FakeServer server = resources.add(new FakeServer());
    RpcChannel channel = resources.add(Transport.TCP.connect(server.port(), RpcChannel.builder()));
    CompletableFuture<Void> call = new ErrorDataTest_NodeClient(channel).async().run();
    Line line = resources.add(server.accept());
    line.read();
    line.send("{'jsonrpc':'2.0','id':1,'error':{'message':'said'," + members + "}}");
    return catchThrowable(call::join).getCause();
  }

  private RpcServer throwing(RuntimeException error) {
    Node node =
        () -> {
          throw error;
        };
    return resources.start(RpcServer.builder().add(new ErrorDataTest_NodeDispatcher(node)));
  }

  private <E extends RuntimeException> E over(Transport transport, Class<E> type, E error) {
    RpcChannel channel = resources.add(transport.connect(throwing(error), RpcChannel.builder()));
    return type.cast(catchThrowable(new ErrorDataTest_NodeClient(channel)::run));
  }

  private static RpcException asItCame(Throwable declared) {
    return (RpcException) declared.getSuppressed()[0];
  }

  @Test
  void oneMemberTakesTheWholeOfAPeersData() throws IOException {
    Reverted reverted = (Reverted) answeredWith("'code':3,'data':'0x2a'");
    assertThat(reverted).hasMessage("said");
    assertThat(reverted.output).contains("0x2a");
    assertThat(((Reverted) answeredWith("'code':3")).output).isEmpty();
    assertThat(((Reverted) answeredWith("'code':3,'data':null")).output).isEmpty();
    assertThat(((Anything) answeredWith("'code':4,'data':{'data':true}")).data)
        .isEqualTo(Map.of("data", true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'0x2a'", "7", "[true]", "{'a':'b'}", "null"})
  void anErrorWithNoMembersMatchesAnyData(String data) throws IOException {
    Throwable bare = answeredWith("'code':1,'data':" + data);
    assertThat(bare).isInstanceOf(Bare.class);
    assertThat(asItCame(bare)).hasMessage("said");
    assertThat(asItCame(bare).data())
        .isEqualTo(((RpcException) answeredWith("'code':9,'data':" + data)).data());
  }

  @Test
  void whatAnErrorHasNoPlaceForIsKept() throws IOException {
    Counted counted = (Counted) answeredWith("'code':2,'data':{'left':1,'shop':'north'}");
    assertThat(counted.left).isEqualTo(1);
    assertThat((Map<?, ?>) asItCame(counted).data())
        .hasSize(2)
        .extracting("shop")
        .isEqualTo("north");

    RpcException misfit = (RpcException) answeredWith("'code':6,'data':'soon'");
    assertThat(misfit.data()).isEqualTo("soon");
    assertThat(misfit).hasMessage("said").cause().hasMessageContaining("string");
    assertThat(answeredWith("'code':6")).cause().hasMessageContaining("missing");
    assertThat(answeredWith("'code':9,'data':{'a':1,'a':2}"))
        .cause()
        .hasMessageContaining("repeated");
  }

  @Test
  void aSharedInstanceDoesNotGrow() throws IOException {
    assertThat(answeredWith("'code':7")).isSameAs(answeredWith("'code':7"));
    assertThat(Shared.get().getSuppressed()).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SPLAT", "XML_RPC"})
  void eachFormatCarriesIt(Transport transport) {
    assertThat(over(transport, Reverted.class, new Reverted("no", Optional.of("0x2a"))).output)
        .contains("0x2a");
    assertThat(over(transport, Anything.class, new Anything(null)).data).isNull();
    assertThat(over(transport, Wait.class, new Wait(7)).seconds).isEqualTo(7);
    List<Slot> slots = List.of(new Slot(Instant.EPOCH));
    assertThat(over(transport, Taken.class, new Taken(slots)).slots).isEqualTo(slots);
  }

  @Test
  void ourServerSendsTheValueOrNoData() throws IOException {
    assertThat(errorSent(new Reverted("no", Optional.of("0x2a"))))
        .isEqualTo(Line.json("{'code':3,'message':'no','data':'0x2a'}"));
    assertThat(errorSent(new Reverted("no", Optional.empty())))
        .isEqualTo(Line.json("{'code':3,'message':'no'}"));
  }

  private String errorSent(RuntimeException error) throws IOException {
    Line line = resources.add(new Line(throwing(error).port()));
    return line.call("run", "[]").get("error").toString();
  }
}
