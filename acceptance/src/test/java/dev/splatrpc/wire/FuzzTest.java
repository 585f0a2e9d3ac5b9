package dev.splatrpc.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.xmlrpc.XmlRpcFormat;
import dev.splatrpc.testing.Jvm;
import dev.splatrpc.testing.Line;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("extended")
class FuzzTest {
  /** Frames of version 2, which refer to {@link Fuzzer#DEFINITIONS}. */
  private static final Map<String, String> VERSION_2 =
      Map.of(
          "record", "95 00 01 01 c0 94 d40200 01 02 a178",
          "gaps", "93 01 cd0100 95 d40200 01 d40302 92 d40200 02 d40301",
          "spelled", "95 00 c0 a166 81a16ba176 95 d40200 d40300 a162 05 01",
          "reordered", "93 01 02 dc0004 d5020002 91 92 d40200 01 c403010203 09",
          "positional", "95 00 ce00010000 01 c0 93 d1fed4 d6ff00000000 81a16b 91 d40200",
          "error", "95 02 c0 d18044 a26e6f 92 d40200 01",
          "batch", "93 95000101c0c0 9500c001c0 92d4020001 930102c0");

  @Test
  @Timeout(3600)
  void jazzerFindsNothing(@TempDir Path corpus) throws Exception {
    Files.writeString(
        corpus.resolve("json"),
        Line.json(
            "[{'jsonrpc':'2.0','id':1e2,'method':'f','meta':{'a':'b'},'params':{'a':[1.5,'\\u00e9',null]}},{'id':'x','error':{'code':1}}]"));
    Files.writeString(
        corpus.resolve("http"),
        "POST http://a/ HTTP/1.1\r\nHost: [::1]:1\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n");
    Files.writeString(corpus.resolve("uri"), "http+unix://u:p@/run/a.sock:/b?c");
    Files.writeString(
        corpus.resolve("pem"),
        "-----BEGIN PRIVATE KEY-----\nMAwCAQAwBQYDK2VwBAA=\n-----END PRIVATE KEY-----\n");
    Files.writeString(corpus.resolve("lsp"), "Content-Length: 2\r\n\r\n{}");
    Files.writeString(corpus.resolve("javadoc"), "Adds.\n @param a the first\n @return the sum");
    try (InputStream compiled = Frames.class.getResourceAsStream("Frames.class")) {
      Files.copy(compiled, corpus.resolve("class"));
    }
    for (Format format :
        List.of(
            new CompactFormat(Limits.DEFAULTS),
            new XmlRpcFormat(Limits.DEFAULTS, true, true, true, ZoneOffset.UTC))) {
      Payload params =
          format.payload(
              Codecs.OBJECT,
              Arrays.asList(
                  -300,
                  1.5,
                  "é",
                  null,
                  true,
                  new byte[3],
                  BigInteger.TEN.pow(30),
                  Map.of("k", List.of()),
                  Instant.EPOCH));
      Files.write(
          corpus.resolve("call" + format.isPositional()),
          format
              .encode(new Frame(List.of(new Message.Request(1L, "f", params, Map.of())), true))
              .toArray());
      Files.write(
          corpus.resolve("reply" + format.isPositional()),
          format.encode(Frame.of(new Message.Result(1L, params))).toArray());
    }
    addVersion2(corpus);
    ProcessBuilder jazzer =
        Jvm.of(
            Jazzer.class,
            "1g",
            "--target_class=" + Fuzzer.class.getName(),
            "--instrumentation_includes=dev.splatrpc.**",
            "-seed=1",
            "-max_len=4096",
            // The heap is the limit. On Linux, a child's peak size starts at its parent's.
            "-rss_limit_mb=0",
            System.getProperty("fuzz.seconds") == null
                ? "-runs=30000"
                : "-max_total_time=" + System.getProperty("fuzz.seconds"),
            corpus.toString());
    // Jazzer's hooks fail on Netty's use of Unsafe.
    jazzer.command().add(1, "-Dio.netty.noUnsafe=true");
    jazzer.command().add(1, "-Dfuzz.parser=" + System.getProperty("fuzz.parser", ""));
    String output = Jvm.run(jazzer.directory(new File("target")));
    System.out.println(
        output.lines().filter(line -> line.startsWith("Done") || line.contains("DONE")).toList());
    assertThat(output).containsPattern("Done \\d{4,} runs");
  }

  /** Adds each frame alone and as a connection, and some choices for {@link Twins}. */
  private static void addVersion2(Path corpus) throws IOException {
    HexFormat hex = HexFormat.of();
    for (Map.Entry<String, String> seed : VERSION_2.entrySet()) {
      String frame = seed.getValue().replace(" ", "");
      Files.write(corpus.resolve(seed.getKey()), hex.parseHex(frame));
      Files.write(
          corpus.resolve(seed.getKey() + "-stream"),
          hex.parseHex(Fuzzer.DEFINITIONS + hex.toHexDigits(frame.length() / 2) + frame));
    }
    Random random = new Random(1);
    for (int i = 0; i < 4; i++) {
      byte[] choices = new byte[60];
      random.nextBytes(choices);
      Files.write(corpus.resolve("choices" + i), choices);
      Files.write(corpus.resolve("twin" + i), new Twins(choices).stream());
    }
  }
}
