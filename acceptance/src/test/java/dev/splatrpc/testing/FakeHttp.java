package dev.splatrpc.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;
import javax.net.ssl.SSLServerSocket;

/** An HTTP server, or a proxy, that a test scripts to the byte. It never closes first. */
public final class FakeHttp implements AutoCloseable {
  /** A request, with its header names in lower case. */
  public record Request(String line, Map<String, String> headers, String body, Socket socket) {
    /** Returns a response that answers the call with a result. */
    public String answer(String result, String... headers) {
      String id = JsonParser.parseString(body).getAsJsonObject().get("id").toString();
      return response(200, "{'id':" + id + ",'result':" + result + "}", headers);
    }
  }

  /** Returns a whole response, or an empty string if it has dealt with the socket itself. */
  public interface Script {
    String respond(Request request) throws IOException;
  }

  public final List<Request> requests = new CopyOnWriteArrayList<>();

  /** The sockets that the client has closed. */
  public final List<Socket> ended = new CopyOnWriteArrayList<>();

  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final ServerSocket listener;
  private final Script script;
  private final Thread acceptor;

  public FakeHttp(Script script) throws IOException {
    this(ServerSocketFactory.getDefault(), script);
  }

  public FakeHttp(ServerSocketFactory factory, Script script) throws IOException {
    this.script = script;
    listener = factory.createServerSocket(0, 50, InetAddress.getLoopbackAddress());
    if (listener instanceof SSLServerSocket secure) {
      secure.setWantClientAuth(true);
    }
    acceptor =
        untilClosed(
            () -> {
              while (true) {
                Socket socket = listener.accept();
                sockets.add(socket);
                untilClosed(() -> serve(socket));
              }
            });
  }

  public static String response(int status, String body, String... headers) {
    return "HTTP/1.1 %d X\r\n%sContent-Length: %d\r\n\r\n%s"
        .formatted(
            status,
            Stream.of(headers).map(header -> header + "\r\n").reduce("", String::concat),
            body.length(),
            Line.json(body));
  }

  /** Runs I/O on a thread of its own, which ends quietly when the socket is closed under it. */
  public static Thread untilClosed(Callable<?> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private boolean serve(Socket socket) throws IOException {
    InputStream in = socket.getInputStream();
    for (String first = line(in); !first.isEmpty(); first = line(in)) {
      Map<String, String> headers = new HashMap<>();
      for (String header = line(in); !header.isEmpty(); header = line(in)) {
        String[] parts = header.split(": *", 2);
        headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1]);
      }
      byte[] body = in.readNBytes(Integer.parseInt(headers.getOrDefault("content-length", "0")));
      Request request = new Request(first, headers, new String(body, UTF_8), socket);
      requests.add(request);
      String response = script.respond(request);
      if (!response.isEmpty()) {
        socket.getOutputStream().write(response.getBytes(UTF_8));
      }
    }
    return ended.add(socket);
  }

  private static String line(InputStream in) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int b; (b = in.read()) >= 0 && b != '\n'; ) {
      line.append((char) b);
    }
    return line.toString().strip();
  }

  public int port() {
    return listener.getLocalPort();
  }

  public String url() {
    return "http://127.0.0.1:" + port();
  }

  public Request last() {
    return requests.get(requests.size() - 1);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    // The port takes connections until the thread that waits on it has woken.
    Await.until(() -> !acceptor.isAlive());
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
