package dev.splatrpc.cli;

import dev.splatrpc.ChannelBuilder;
import dev.splatrpc.Framing;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.Tls;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that every command has: where the server is, and how to connect to it. */
final class Server {
  @Parameters(
      index = "0",
      paramLabel = "URL",
      description =
          "The server, by any scheme: splat, tcp, http, ws, xmlrpc+http, their TLS forms such as https and splat+tls, or a Unix socket's such as splat+unix.")
  String url = "";

  @Option(
      names = {"-H", "--header"},
      paramLabel = "'NAME: VALUE'",
      description = "Sends a header, or a metadata entry.")
  List<String> headers = new ArrayList<>();

  @Option(
      names = "--token-env",
      paramLabel = "VARIABLE",
      description =
          "The variable that holds a bearer token. By default it is RPC_TOKEN, if that is set.")
  @Nullable String tokenVariable;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long a call may take. By default, 30.")
  @Nullable Double seconds;

  @Option(
      names = "--ca",
      paramLabel = "FILE",
      description = "Trusts only the certificates in this file.")
  @Nullable Path trust;

  @Option(names = "--cert", paramLabel = "FILE", description = "Shows this client certificate.")
  @Nullable Path certificate;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description =
          "The certificate's key, if it is in another file. RPC_KEY_PASSWORD has its password.")
  @Nullable Path key;

  @Option(
      names = "--framing",
      paramLabel = "FRAMING",
      description = "For tcp, one of ${COMPLETION-CANDIDATES}.")
  Framing framing = Framing.NEWLINE;

  RpcChannel connect() {
    ChannelBuilder builder = RpcChannel.builder().retries(0).framing(framing);
    String token =
        System.getenv()
            .getOrDefault(tokenVariable == null ? "RPC_TOKEN" : tokenVariable, "")
            .strip();
    if (!token.isEmpty()) {
      builder.bearer(token);
    } else if (tokenVariable != null) {
      throw new IllegalArgumentException("The variable " + tokenVariable + " is not set");
    }
    for (String header : headers) {
      String[] parts = header.split(":", 2);
      if (parts.length < 2) {
        throw new IllegalArgumentException("A header is written as 'Name: value'");
      }
      builder.metadata(parts[0].strip(), parts[1].strip());
    }
    if (seconds != null) {
      builder.timeout(Duration.ofMillis((long) Math.ceil(seconds * 1000)));
    }
    if (trust != null || certificate != null || key != null) {
      builder.tls(tls());
    }
    return builder.connect(url);
  }

  private Tls tls() {
    Tls tls = trust == null ? Tls.defaults() : Tls.defaults().withTrust(trust);
    if (certificate != null) {
      char[] password = System.getenv().getOrDefault("RPC_KEY_PASSWORD", "").toCharArray();
      return tls.withIdentity(certificate, key == null ? certificate : key, password);
    } else if (key != null) {
      throw new IllegalArgumentException("--key needs --cert");
    }
    return tls;
  }
}
