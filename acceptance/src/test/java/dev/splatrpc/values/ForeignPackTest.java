package dev.splatrpc.values;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.GsonBuilder;
import dev.splatrpc.RpcServer;
import dev.splatrpc.testing.Resources;
import dev.splatrpc.wire.SplatPeer;
import java.io.IOException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;

/** MessagePack that others write and we do not. It is spelled in hex, with strings in quotes. */
class ForeignPackTest {
  private static final Pattern PART = Pattern.compile("'([^']*)'|\\p{XDigit}+");

  @RegisterExtension final Resources resources = new Resources();
  private SplatPeer peer;

  @BeforeEach
  void connect() throws IOException {
    RpcServer server = resources.start(RpcServer.builder().add(new BlogDispatcher(new Blog() {})));
    peer = resources.add(SplatPeer.connect(server.port()));
  }

  private String ask(String frame) throws IOException {
    try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
      for (Matcher part = PART.matcher(frame); part.find(); ) {
        if (part.group(1) != null) {
          packer.packString(part.group(1));
        } else {
          packer.writePayload(HexFormat.of().parseHex(part.group()));
        }
      }
      Object answer =
          peer.ask(new SplatPeer.Raw(HexFormat.ofDelimiter(" ").formatHex(packer.toByteArray())));
      return new GsonBuilder().disableHtmlEscaping().create().toJson(answer).replace('"', '\'');
    }
  }

  private static String call(String method, String argument) {
    return "95 00 09 '" + method + "' c0 91 " + argument + " ";
  }

  @ParameterizedTest
  @CsvSource({
    "2100-01-01T00:00:00Z, 6",
    "2400-01-31T09:00:00.999999999Z, 10",
    "1969-07-20T20:17:00.500Z, 15"
  })
  void readsEachSizeOfTimestamp(Instant instant, int size) throws IOException {
    try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
      packer.packTimestamp(instant);
      byte[] stamp = packer.toByteArray();
      assertThat(stamp).hasSize(size);
      assertThat(ask(call("at", HexFormat.of().formatHex(stamp))))
          .isEqualTo("[1,9,'" + instant + "']");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      numbered | 82 01 'a' d1fc18 'b'                  | {'1':'a','-1000':'b'}
      show     | d6ff0000003c                          | '1970-01-01T00:01Z'
      show     | 84 c0 01 c3 02 ca3fc00000 03 c40161 04 | '{null=1, true=2, 1.5=3, a=4}'
      show     | 81 d6ff0000003c 01                    | '{1970-01-01T00:01:00Z=1}'
      unread   | 84 01 02 9101 9102 a1ff 80 'id' 07    | {'id':7}
      entry    | 83 8101c0 02 'id' 07 'type' 'post'    | {'type':'post','id':7}
      """)
  void readsKeysThatAreNoStrings(String method, String argument, String result) throws IOException {
    assertThat(ask(call(method, argument))).isEqualTo("[1,9," + result + "]");
  }

  @ParameterizedTest
  @CsvSource({
    "d40500, extension type 5",
    "c70005, extension type 5",
    "d40178, must hold a number",
    "d5ff0000, '4, 8 or 12 bytes'",
    "d7ffffffffff00000000, out of range",
    "c70cff000000007fffffffffffffff, out of range",
    "cb7ff8000000000000, NaN",
    "caff800000, -Infinity",
    "a2c328, not UTF-8"
  })
  void anOddValueFailsOnlyItsReader(String odd, String cause) throws IOException {
    String post = "85 'x' # 'id' 07 'y' # 'z' # 'type' 'post'".replace("#", odd);
    assertThat(ask(call("unread", post))).isEqualTo("[1,9,{'id':7}]");
    assertThat(ask(call("entry", post))).endsWith("'id':7}]");
    for (String method : new String[] {"optionals", "defaulted", "show"}) {
      assertThat(ask(call(method, post))).contains("[2,9,", "-32602", "'value.x'", cause);
    }
    assertThat(ask("92" + call("required", "91" + post) + call("show", "01")))
        .contains("-32602", "'value[0].x'", cause, "[1,9,'1']");
    assertThat(ask("95 00 09 " + odd + " c0 c0")).startsWith("[2,9,-32600,");
    assertThat(ask("95 00 " + odd + " 'show' c0 c0")).startsWith("[2,null,-32600,");
    assertThat(ask("95 00 09 'show' 81 'a' " + odd + " c0")).startsWith("[2,9,-32600,");
  }

  @Test
  void aKeyThatCanBeNoNameIsRefusedWithTheId() throws IOException {
    for (String key : new String[] {"9101", "80", "a1ff", "c401ff", "d40500"}) {
      assertThat(ask(call("show", "81" + key + "01"))).contains("[2,9,", "-32602", "its key is no");
      assertThat(ask(call("numbered", "81" + key + "'a'"))).contains("[2,9,", "-32602");
      assertThat(ask("95 00 09 'show' c0 81" + key + "01")).contains("[2,9,", "-32602");
    }
    assertThat(ask(call("show", "82 01 01 '1' 02"))).contains("[2,9,", "is repeated");
  }

  @Test
  void whatIsMalformedIsStillAParseError() throws IOException {
    assertThat(ask(call("unread", "82 'x' c1 'id' 07"))).contains("-32700", "0xc1");
    assertThat(ask(call("at", "d6ff00"))).contains("-32700", "cut short");
  }
}
