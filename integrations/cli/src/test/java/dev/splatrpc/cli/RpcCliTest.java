package dev.splatrpc.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Authenticator;
import dev.splatrpc.RpcServer;
import dev.splatrpc.Tls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the command line as a process. Each run starts a JVM, so most tests are among the extended
 * ones.
 */
class RpcCliTest {
  private record Run(int status, String out, String err) {}

  @TempDir Path folder;
  private final BlockingQueue<String> bells = new LinkedBlockingQueue<>();
  private final Till till = bells::add;
  private final Map<String, String> environment = new HashMap<>(Map.of("LC_ALL", "C.UTF-8"));

  @AutoClose
  private final RpcServer server =
      RpcServer.builder()
          .add(new TillDispatcher(till))
          .endpoint("/mute", mute -> mute.add(new TillDispatcher(till)).discovery(false))
          .endpoint(
              "/guarded",
              guarded ->
                  guarded
                      .add(new TillDispatcher(till))
                      .authenticator(Authenticator.bearer(Map.of("t0ken", "till"))))
          .listen(0)
          .start();

  private static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  private ProcessBuilder command(String line) {
    Stream<String> java =
        Stream.of(
            tool("java"),
            "-XX:TieredStopAtLevel=1",
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            RpcCli.class.getName());
    Stream<String> words =
        Stream.of(
            line.replace("URL", "http://HOST")
                .replace("HOST", "127.0.0.1:" + server.port())
                .split(" "));
    ProcessBuilder command =
        new ProcessBuilder(Stream.concat(java, words).toList()).directory(folder.toFile());
    command.environment().putAll(environment);
    return command.redirectError(folder.resolve("err").toFile());
  }

  private Run run(String line) throws IOException, InterruptedException {
    return run(line, new byte[0]);
  }

  private Run run(String line, byte[] input) throws IOException, InterruptedException {
    Process process =
        command(line).redirectInput(Files.write(folder.resolve("in"), input).toFile()).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out.strip(), Files.readString(folder.resolve("err")).strip());
  }

  @Test
  void eachWordIsReadByItsParametersType() throws Exception {
    assertThat(run("call splat://HOST search 007 true 1.0 limit=007 note=null year=2026 code=007"))
        .isEqualTo(new Run(0, "\"007 [true, 1.0] 7 null {year=2026, code=007}\"", ""));
  }

  @Tag("extended")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      call tcp://HOST search =a=b @me note:=null most=-1 | "a=b [@me] -1 - {}"
      call ws://HOST search -- -x                        | "-x [] 20 - {}"
      call xmlrpc+http://HOST search tea limit=5         | "tea [] 5 - {}"
      call URL/mute search 007 limit=5 year=[1]          | "007 [] 5 - {year=[1]}"
      call splat://HOST order [{"sku":"a"}] 1.10 AP8=    | ["[Line[sku=a, count=1]]",1.10,"AP8="]
      call URL find                                      | "any"
      call URL find z=123                                | "123"
      call URL search a limit=+5                         | "a [] 5 - {}"
      call URL sum [1,2,3]                               | 6
      call URL -H X-Tenant:acme header x-tenant          | "acme"
      health splat://HOST                                | {"status":"serving"}
      """)
  void aResultIsPrintedAsJson(String line, String out) throws Exception {
    assertThat(run(line)).isEqualTo(new Run(0, out, ""));
  }

  @Tag("extended")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      call URL fail sorry               | 1 | error 409: sorry
      call URL search                   | 2 | missing 1 required argument: 'query'
      call URL search a limit=many      | 2 | invalid value for 'limit'
      call URL search limit=1 a         | 2 | 'a' follows a named one
      call URL search a limit=1 limit=2 | 2 | 'limit' is given twice
      call URL search a note:={         | 2 | 'note:={' is not JSON
      call URL search a:={"a":1,"a":2}  | 2 | Duplicate key 'a'
      call URL serach                   | 2 | Method not found
      call URL search --json none.json  | 2 | none.json cannot be read
      call ftp://HOST search            | 2 | ftp
      call URL search --token-env NONE  | 2 | NONE is not set
      call https://HOST search --ca no  | 2 | no
      describe URL nothing              | 2 | describes no method
      list URL/mute                     | 2 | rpc.discover
      health splat+unix:///no/such.sock | 3 | such.sock
      call URL stall --timeout 3        | 4 | error -32051
      call URL/guarded search a         | 5 | error -32052
      """)
  void aFailureHasATellingStatus(String line, int status, String err) throws Exception {
    Run run = run(line);
    assertThat(run.err).contains(err).doesNotContain("\tat ");
    assertThat(run).isEqualTo(new Run(status, "", run.err));
  }

  @Tag("extended")
  @Test
  void argumentsCanBeJson() throws Exception {
    String json = "{\"query\": \"thé\",\r\n\"limit\": 1}";
    Run expected = new Run(0, "\"thé [] 1 n {}\"", "");
    assertThat(run("call URL search note=n --json -", ("\uFEFF" + json).getBytes(UTF_8)))
        .isEqualTo(expected);
    assertThat(run("call URL search note=n --json in", json.getBytes(UTF_16))).isEqualTo(expected);
    assertThat(run("call URL search --json in", json.getBytes(ISO_8859_1)).err)
        .contains("in is not in UTF-8");
    assertThat(run("call URL search b --json -", "[\"a\"]".getBytes(UTF_8)).out)
        .startsWith("\"a [b]");
  }

  @Tag("extended")
  @ParameterizedTest
  @ValueSource(strings = {"URL", "splat://HOST", "URL/mute --stream"})
  void aStreamPrintsALineForEachItemWhileSomebodyReads(String target) throws Exception {
    assertThat(run("call " + target + " count 3")).isEqualTo(new Run(0, "1\n2\n3", ""));
    Process endless = command("call " + target + " count 2000000000").start();
    assertThat(endless.getInputStream().read()).isEqualTo('1');
    endless.getInputStream().close();
    assertThat(endless.waitFor()).isZero();
  }

  @Tag("extended")
  @Test
  void aNotificationArrives() throws Exception {
    assertThat(run("call splat://HOST ring front")).isEqualTo(new Run(0, "", ""));
    assertThat(bells.take()).isEqualTo("front");
  }

  @Tag("extended")
  @Test
  void aServersTextCannotControlTheTerminal() throws Exception {
    String codes = "\\u001b[2J\\u009b\\u202e\\u000d";
    byte[] json = ("[\"" + codes + "\"]").getBytes(UTF_8);
    assertThat(run("call URL fail --json -", json).err)
        .startsWith("error 409: " + codes)
        .matches("[ -~\n]+");
    assertThat(run("call URL search --json -", json).out).contains("\\u009b").matches("[ -~]+");
  }

  @Tag("extended")
  @Test
  void methodsAreListedAndDescribed() throws Exception {
    environment.put("RPC_TOKEN", "t0ken");
    String search =
        "search(query: string, *tags: string, limit: integer = 20, note: string | null = ..., **filters: any) -> string";
    assertThat(run("list URL/guarded").out.lines()).contains(search).hasSize(9);
    assertThat(run("describe URL search").out)
        .startsWith(search)
        .contains("Shows what was bound.", "  query: what to look for");
    assertThat(run("describe URL order").out).contains("Line = {sku: string, count: integer = 1}");
    assertThat(run("call --help").out).contains("Examples:");
  }

  @Tag("extended")
  @Test
  void bothEndsShowCertificates() throws Exception {
    for (String arguments :
        List.of(
            "-genkeypair -keyalg EC -dname CN=till -ext san=ip:127.0.0.1",
            "-exportcert -rfc -file ca.pem")) {
      List<String> words = new ArrayList<>(List.of(tool("keytool")));
      words.addAll(List.of((arguments + " -keystore keys.p12 -storepass changeit").split(" ")));
      assertThat(new ProcessBuilder(words).directory(folder.toFile()).start().waitFor()).isZero();
    }
    char[] password = "changeit".toCharArray();
    Tls tls =
        Tls.defaults()
            .withIdentity(
                KeyStore.getInstance(folder.resolve("keys.p12").toFile(), password), password)
            .withTrust(folder.resolve("ca.pem"));
    environment.put("RPC_KEY_PASSWORD", "changeit");
    try (RpcServer secure =
        RpcServer.builder().add(new TillDispatcher(till)).tls(tls).listen(0).start()) {
      String health = "health https://127.0.0.1:" + secure.port();
      assertThat(run(health + " --ca ca.pem --cert keys.p12").status).isZero();
      assertThat(run(health + " --cert keys.p12").status).isEqualTo(3);
    }
  }
}
