package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.splatrpc.RpcChannel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UriTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      127.0.0.1:9000                   | needs a scheme and a host
      localhost:9000                   | needs a scheme and a host
      me:secret@127.0.0.1:9000         | needs a scheme and a host
      grpc://me:secret@127.0.0.1:9000  | 'grpc' is not one of
      tcp://me:secret@127.0.0.1        | has no default port
      tcp://me:secret@127.0.0.1:9000/a | reaches only the default endpoint
      tcp://me:secret@127.0.0.1:port   | malformed
      """)
  void aBadUriIsRefusedWithItsCauseAndWithoutItsPassword(String uri, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RpcChannel.connect(uri))
        .withMessageContaining(cause)
        .withMessageNotContaining("secret");
  }
}
