package dev.splatrpc.values;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.testing.Await;
import dev.splatrpc.testing.Line;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.testing.ShopClient;
import dev.splatrpc.testing.SimpleShop;
import dev.splatrpc.testing.Transport;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Half a surrogate pair, as JavaScript writes for a string that was cut inside an emoji. */
class HalfPairTest {
  private static final Map<String, List<String>> HALVES =
      Map.of("\ude00", List.of("a\ud83d", "\ude00\ud83d😀"));

  @RegisterExtension final Resources resources = new Resources();
  private final SimpleShop shop = new SimpleShop();

  private static String expand(String text) {
    return Line.json(text).replace("V", "\"jsonrpc\":\"2.0\"").replace("#", "\\ud83d");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {V,'id':1,'method':'any','params':[{'#':'a#'}]}      | 'id':1,'result':{'#':'a#'}
      {V,'id':1,'method':'any','params':['\\uDE00']}       | 'id':1,'result':'\\ude00'
      {V,'id':'#','method':'ping','#':'#'}                 | 'id':'#','result':null
      {V,'id':1,'method':'#'}                              | 'id':1,'error':{'code':-32601
      {V,'id':1,'method':'add','params':{'#':1}}           | 'id':1,'error':{'code':-32602
      {V,'id':1,'method':'context','meta':{'a':'#'}}       | 'a':'#'
      [{V,'method':'any','params':['#']},{V,'id':'#','method':'any','params':['#']}] | [{V,'id':'#','result':'#'}]
      {V,'id':1,'method':'any','params':['#',TRUE]}        | -32700
      {V,'id':1,'method':'any','params':['#\\u12']}        | -32700
      {V,'id':1,'method':'any','params':['#a\tb']}         | -32700
      """)
  void isReadWhereverItStands(String request, String expected) throws IOException {
    Line line = resources.add(new Line(resources.start(shop.server()).port()));
    assertThat(line.ask(expand(request))).contains(expand(expected));
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "HTTP", "WEBSOCKET"})
  void weReadWhatWeWrite(Transport transport) {
    RpcChannel channel =
        resources.add(transport.connect(resources.start(shop.server()), RpcChannel.builder()));
    assertThat(new ShopClient(channel).any(HALVES)).isEqualTo(HALVES);
    channel.sendNotification("repeat", List.of("\ud83d"), Map.of()).join();
    assertThat(new ShopClient(channel).add(1, 2)).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"SPLAT", "XML_RPC"})
  void aFormatThatCannotCarryItSendsNothing(Transport transport) {
    RpcChannel channel =
        resources.add(transport.connect(resources.start(shop.server()), RpcChannel.builder()));
    assertThat(Await.failure(() -> new ShopClient(channel).any(HALVES)).delivery())
        .isEqualTo(RpcException.Delivery.NOT_SENT);
  }

  @Test
  void anErrorKeepsIt() throws IOException {
    RpcChannel channel =
        Canned.answering(
            resources,
            Transport.HTTP,
            expand("{'id':1,'error':{'code':5,'message':'#','data':['#']}}"));
    RpcException error = Await.failure(new ShopClient(channel)::ping);
    assertThat(error).hasMessage("\ud83d");
    assertThat(error.data()).isEqualTo(List.of("\ud83d"));
  }
}
