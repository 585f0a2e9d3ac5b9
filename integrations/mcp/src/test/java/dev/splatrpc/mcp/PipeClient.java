package dev.splatrpc.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A client at the other end of standard input and output. */
final class PipeClient extends Client {
  /** The lines that answer nothing. */
  final List<String> strays = new CopyOnWriteArrayList<>();

  private final Map<String, CompletableFuture<JsonObject>> pending = new ConcurrentHashMap<>();
  private final OutputStream out;
  private final CompletableFuture<Void> ended;

  PipeClient(InputStream in, OutputStream out) {
    this.out = out;
    ended = onThread(() -> read(in));
  }

  static PipeClient of(McpTools tools) throws IOException {
    Pipe requests = Pipe.open();
    Pipe answers = Pipe.open();
    onThread(
        () -> {
          try (var out = new PrintStream(Channels.newOutputStream(answers.sink()), false, UTF_8)) {
            tools.serve(Channels.newInputStream(requests.source()), out);
          }
        });
    return new PipeClient(
        Channels.newInputStream(answers.source()), Channels.newOutputStream(requests.sink()));
  }

  private static CompletableFuture<Void> onThread(Runnable work) {
    return CompletableFuture.runAsync(work, task -> new Thread(task).start());
  }

  private void read(InputStream in) {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(in, UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        JsonObject answer =
            line.startsWith("{") ? JsonParser.parseString(line).getAsJsonObject() : null;
        var waiting = answer == null ? null : pending.remove(String.valueOf(answer.get("id")));
        if (waiting == null) {
          strays.add(line);
        } else {
          waiting.complete(answer);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      pending.values().forEach(waiting -> waiting.complete(null));
    }
  }

  @Override
  CompletableFuture<JsonObject> exchange(String id, String frame) {
    CompletableFuture<JsonObject> answer = new CompletableFuture<>();
    pending.put(String.valueOf(id), answer);
    send(frame);
    return answer;
  }

  @Override
  synchronized void send(String frame) {
    try {
      out.write((frame + "\n").getBytes(UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Ends the server's input, and waits for the end of its output. */
  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ended.join();
  }
}
