package dev.splatrpc.values;

import static dev.splatrpc.values.Xml.array;
import static dev.splatrpc.values.Xml.struct;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcBatch;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.XmlRpcOptions;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.xmlrpc.XmlRpcFormat;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.Shop;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The XML-RPC that we speak to each kind of peer. */
class XmlDialectTest {
  private static final XmlRpcFormat FORMAT =
      new XmlRpcFormat(Limits.DEFAULTS, true, true, true, ZoneOffset.UTC);

  @RegisterExtension final Resources resources = new Resources();

  private RpcServer serve(XmlRpcOptions options) {
    return resources.start(
        new SimpleShop()
            .server()
            .xmlRpc(options)
            .add(
                Signature.named("decimal")
                    .param("value", Codecs.BIG_DECIMAL)
                    .returning(Codecs.BIG_DECIMAL),
                args -> args.get("value")));
  }

  static Stream<Arguments> callers() {
    return Stream.of(
        Arguments.of(Map.of(), false),
        Arguments.of(Map.of("user-agent", "splat-rpc/0.2"), true),
        Arguments.of(Map.of("user-agent", "shop/1", "splat-timeout-ms", "5"), true),
        Arguments.of(Map.of("user-agent", "XMLRPC::Client (Ruby 3.1.2)"), false));
  }

  @ParameterizedTest
  @MethodSource("callers")
  void onlyOurOwnCallersGetAFaultsData(Map<String, String> headers, boolean ours) {
    XmlRpcFormat format = FORMAT.forCaller(headers);
    Message failure = format.failure(1L, new RpcException(409, "gone", "left"));
    String code = "<int>409</int>";
    String text = "<string>gone</string>";
    String fault =
        ours
            ? struct("faultCode", code, "faultString", text, "data", "<string>left</string>")
            : struct("faultCode", code, "faultString", text);
    assertThat(new String(format.encode(Frame.of(failure)).toArray(), UTF_8))
        .endsWith(Xml.fault(fault));
    assertThat(new String(format.encode(new Frame(List.of(failure), true)).toArray(), UTF_8))
        .endsWith(Xml.response(array(fault)));
  }

  @ParameterizedTest
  @CsvSource({"Medusa/1.12, [a]", "nginx, a", ", a"})
  void supervisordsHeaderSettlesAnUntypedListOfOne(String server, String expected) {
    Frame calls = new Frame(List.of(new Message.Request(1L, "f", null, Map.of())), true);
    Frame reply =
        FORMAT
            .forServer(server)
            .decodeReply(Xml.response(array(array("a"))).getBytes(UTF_8), calls, Meter.NONE);
    assertThat(((Message.Result) reply.messages().get(0)).value().read(Codecs.OBJECT, Meter.NONE))
        .hasToString(expected);
  }

  static Stream<Arguments> strict() {
    return Stream.of(
        Arguments.of("<nil/>", "<string></string>"),
        Arguments.of(struct("a", "<nil/>"), "<struct></struct>"),
        Arguments.of("<i8>-2147483648</i8>", "<int>-2147483648</int>"),
        Arguments.of("<i8>2147483648</i8>", "<double>2147483648.0</double>"),
        Arguments.of("<i8>-9007199254740992</i8>", "<double>-9007199254740992.0</double>"),
        Arguments.of("<i8>9007199254740993</i8>", "<string>9007199254740993</string>"),
        Arguments.of("<i8>-9223372036854775808</i8>", "<string>-9223372036854775808</string>"),
        Arguments.of(
            "<biginteger>99999999999999999999</biginteger>",
            "<string>99999999999999999999</string>"),
        Arguments.of("<double>1e21</double>", "<double>1000000000000000000000.0</double>"),
        Arguments.of("<double>1.5e-7</double>", "<double>0.00000015</double>"),
        Arguments.of("<double>1e500</double>", "<string>1E+500</string>"),
        Arguments.of(
            "<dateTime>2026-01-31T10:00:00.75+01:00</dateTime>",
            "<dateTime.iso8601>20260131T09:00:00</dateTime.iso8601>"));
  }

  @ParameterizedTest
  @MethodSource("strict")
  void strictWritesOnlyWhatTheSpecificationHas(String value, String written) throws Exception {
    assertThat(Canned.post(serve(XmlRpcOptions.strict()).port(), Xml.call("any", value)))
        .endsWith(Xml.response(written));
  }

  @Test
  void strictHasNoFormForANullItemUnlessNilIsAdded() throws Exception {
    String call = Xml.call("any", array("<nil/>"));
    assertThat(Canned.post(serve(XmlRpcOptions.strict()).port(), call))
        .contains("-32603", "XmlRpcOptions.withNil");
    assertThat(Canned.post(serve(XmlRpcOptions.strict().withNil(true)).port(), call))
        .endsWith(Xml.response(array("<nil/>")));
  }

  @Test
  void whatStrictWritesIsReadBackExactly() throws Exception {
    RpcServer server = serve(XmlRpcOptions.strict());
    List<Shop.Item> items =
        Stream.of(1L, 1L << 40, (1L << 53) + 1, Long.MIN_VALUE)
            .map(
                price ->
                    new Shop.Item(
                        null, price, Shop.Size.SMALL, List.of("" + price), Optional.empty()))
            .toList();
    for (XmlRpcOptions options : List.of(XmlRpcOptions.defaults(), XmlRpcOptions.strict())) {
      RpcChannel channel =
          resources.add(Transport.XML_RPC.connect(server, RpcChannel.builder().xmlRpc(options)));
      new ShopClient(channel).ping();
      assertThat(new ShopClient(channel).echo(items)).isEqualTo(items);
      for (String text : List.of("1.5E+500", "1E-500", "0.1234567890123456789012345", "1E+30")) {
        BigDecimal decimal = new BigDecimal(text);
        assertThat(
                new BigDecimal(String.valueOf(channel.call("decimal", List.of(decimal), Map.of()))))
            .isEqualByComparingTo(decimal);
      }
    }
    assertThat(Canned.post(server.port(), Xml.call("decimal", "12")))
        .contains("expected a number, found a string");
  }

  @Test
  void aStrictClientReadsAStrictServersEmptyResult() {
    RpcServer server =
        resources.start(
            RpcServer.builder()
                .xmlRpc(XmlRpcOptions.strict())
                .fallback((method, args, kwargs) -> null));
    RpcChannel channel =
        resources.add(
            Transport.XML_RPC.connect(server, RpcChannel.builder().xmlRpc(XmlRpcOptions.strict())));
    ShopClient client = new ShopClient(channel);
    assertThat(client.context()).isNull();
    RpcBatch batch = channel.newBatch();
    CompletableFuture<List<Integer>> list = client.async(batch).appended();
    batch.send();
    assertThat(list.join()).isNull();
    assertThat(client.repeat("", 1)).isEmpty();
  }
}
