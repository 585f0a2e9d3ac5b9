package dev.splatrpc.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "call",
    description = "Calls a method, and prints its result as JSON.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  rpc-cli call http://127.0.0.1:9000 add 2 3",
      "  rpc-cli call splat://127.0.0.1:9000 search tea limit=5 origin=Japan",
      "  rpc-cli call http://127.0.0.1:9000 search query=a=b note:=null",
      "  echo '{\"a\": 2, \"b\": 3}' | rpc-cli call http://127.0.0.1:9000 add --json -"
    })
final class CallCommand implements Callable<Integer> {
  @Mixin Server server = new Server();

  @Parameters(index = "1", paramLabel = "METHOD", description = "The method's wire name.")
  String name = "";

  @Parameters(
      index = "2..*",
      paramLabel = "ARGUMENT",
      description = {
        "VALUE goes by position, and NAME=VALUE by name. Each is read by its parameter's type. If that is not known, it is JSON if it can be, and otherwise text.",
        "With := in place of =, the value is always JSON. Start a positional value with = if it contains one. Put -- before one that starts with a dash."
      })
  List<String> words = new ArrayList<>();

  @Option(
      names = "--json",
      paramLabel = "FILE",
      description =
          "Reads an array or an object of arguments from a file, or with - from standard input.")
  @Nullable String file;

  @Option(
      names = "--stream",
      description = "Expects a stream, from a server that has no discovery.")
  boolean stream;

  @Override
  public Integer call() {
    JsonElement json = file == null ? new JsonArray() : readJson(file);
    try (RpcChannel channel = server.connect()) {
      Method method = describe(channel);
      Arguments arguments = new Arguments(method);
      arguments.addJson(json);
      words.forEach(arguments::addWord);
      arguments.fitForeignServer();
      Signature.Builder open = arguments.declare(Signature.named(name));
      if (method.isNotification()) {
        arguments.send(channel, open.notification());
      } else if (stream || method.result().isStream()) {
        printItems(arguments.send(channel, open.returning(Codecs.stream(Codecs.JSON))));
      } else {
        Terminal.print(Json.print(arguments.send(channel, open.returning(Codecs.JSON))));
      }
    }
    return 0;
  }

  private Method describe(RpcChannel channel) {
    try {
      return Api.discover(channel).find(name).orElse(Method.UNKNOWN);
    } catch (RpcException failure) {
      // A passing fault must not change how the words are read.
      return switch (failure.code()) {
        case RpcException.UNAVAILABLE, RpcException.OVERLOADED, RpcException.DEADLINE_EXCEEDED ->
            throw failure;
        default -> Method.UNKNOWN;
      };
    }
  }

  /** Stops when nobody reads any more, as after {@code | head}. */
  private static void printItems(Flow.Publisher<JsonElement> publisher) {
    try (RpcStreams.Cursor<JsonElement> items = RpcStreams.blocking(publisher)) {
      for (JsonElement item : items) {
        if (!Terminal.print(Json.print(item))) {
          return;
        }
      }
    }
  }

  private static JsonElement readJson(String file) {
    String source = file.equals("-") ? "Standard input" : file;
    try {
      byte[] bytes =
          file.equals("-") ? System.in.readAllBytes() : Files.readAllBytes(Path.of(file));
      // Windows PowerShell saves UTF-16, whose mark starts with a byte that UTF-8 never has.
      Charset charset = bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE ? UTF_16 : UTF_8;
      return Json.parse(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString(), source);
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException(source + " is not in UTF-8", e);
    } catch (IOException e) {
      throw new IllegalArgumentException(source + " cannot be read: " + e, e);
    }
  }
}
