package dev.splatrpc.mcp;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCResponse;
import io.modelcontextprotocol.spec.McpServerSession;
import io.modelcontextprotocol.spec.McpServerTransport;
import io.modelcontextprotocol.spec.McpServerTransportProvider;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Carries one session of the SDK's server, a message a line. The SDK's own transport stops at a
 * blank or malformed line, gives up on an answer that contends with others for 100 ms, takes no
 * message while 256 calls run, and does not tell when its input has ended.
 */
final class StdioTransport implements McpServerTransportProvider {
  /** The TypeScript client kills a server that is still there two seconds after its input ends. */
  private static final Duration GRACE = Duration.ofSeconds(1);

  private static final int SECONDS_TO_FLUSH = 10;
  private static final String SESSION = "";

  private final InputStream in;
  private final PrintStream out;
  private final OpenRequests requests = new OpenRequests();

  /** So that a client that is slow to read holds up neither calls nor its own cancellations. */
  private final ThreadPoolExecutor writer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          SECONDS,
          new LinkedBlockingQueue<>(),
          task -> {
            Thread thread = new Thread(task, "splat-mcp-stdout");
            thread.setDaemon(true);
            return thread;
          },
          new ThreadPoolExecutor.DiscardPolicy());

  private @Nullable McpServerSession session;

  StdioTransport(InputStream in, PrintStream out) {
    this.in = new BufferedInputStream(in);
    this.out = out;
  }

  @Override
  public List<String> protocolVersions() {
    return Frames.VERSIONS;
  }

  @Override
  public void setSessionFactory(McpServerSession.Factory factory) {
    session = factory.create(new Outbound());
  }

  @Override
  public Mono<Void> notifyClients(String method, Object params) {
    return requireNonNull(session).sendNotification(method, params);
  }

  @Override
  public Mono<Void> notifyClient(String sessionId, String method, Object params) {
    return notifyClients(method, params);
  }

  @Override
  public Mono<Void> closeGracefully() {
    return requireNonNull(session).closeGracefully();
  }

  /** Serves until the input ends. */
  void run() {
    try {
      for (byte[] line = nextLine(); line != null; line = nextLine()) {
        accept(line);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Standard input could not be read", e);
    } finally {
      finish();
    }
  }

  /** Of a line that is too long, keeps one byte more than a frame may have. */
  private byte @Nullable [] nextLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        return line.size() == 0 ? null : line.toByteArray();
      } else if (line.size() <= Frames.MAX_BYTES) {
        line.write(next);
      }
    }
    return line.toByteArray();
  }

  private void accept(byte[] line) {
    try {
      if (line.length > Frames.MAX_BYTES) {
        throw Frames.tooLong();
      }
      String text = Frames.text(line);
      if (!text.isBlank()) {
        handle(Frames.read(text));
      }
    } catch (Frames.Refused refused) {
      write(refused.answer());
    }
  }

  private void handle(JSONRPCMessage message) {
    if (requests.cancelBy(SESSION, message)) {
      return;
    } else if (message instanceof JSONRPCRequest ping && ping.method().equals("ping")) {
      // The SDK would hold the answer back until the session has been initialized.
      write(Json.MAPPER.writeValueAsBytes(JSONRPCResponse.result(ping.id(), Map.of())));
      return;
    }
    Mono<Void> work = requireNonNull(session).handle(message);
    if (message instanceof JSONRPCRequest request) {
      OpenRequests.Request open = requests.open(SESSION, request.id());
      // A channel's interceptors and token suppliers may block, and this thread must go on reading.
      boolean mayBlock = request.method().equals("tools/call");
      work =
          open.untilCancelled(mayBlock ? work.subscribeOn(Schedulers.boundedElastic()) : work)
              .onErrorResume(
                  McpError.class,
                  error -> send(JSONRPCResponse.error(request.id(), error.getJsonRpcError())))
              .doFinally(signal -> open.close());
    }
    work.subscribe(null, failure -> Failures.LOG.log(WARNING, "An MCP message failed", failure));
  }

  private void finish() {
    try {
      try {
        requests.awaitNone(GRACE);
      } finally {
        requests.shutDown();
        close();
        writer.shutdown();
      }
      writer.awaitTermination(SECONDS_TO_FLUSH, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Mono<Void> send(JSONRPCMessage message) {
    return Mono.fromRunnable(() -> write(Json.MAPPER.writeValueAsBytes(message)));
  }

  private void write(byte[] frame) {
    writer.execute(
        () -> {
          out.write(frame, 0, frame.length);
          out.write('\n');
          out.flush();
        });
  }

  private final class Outbound implements McpServerTransport {
    @Override
    public Mono<Void> sendMessage(JSONRPCMessage message) {
      return send(message);
    }

    @Override
    public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
      return Json.FOR_SDK.convertValue(data, type);
    }

    @Override
    public Mono<Void> closeGracefully() {
      return Mono.empty();
    }
  }
}
