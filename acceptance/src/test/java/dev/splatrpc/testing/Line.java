package dev.splatrpc.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;

/** A plain socket that speaks in lines, as nc does. */
public final class Line implements AutoCloseable {
  public final Socket socket;
  private final BufferedReader in;

  public Line(int port) throws IOException {
    this(new Socket(InetAddress.getLoopbackAddress(), port));
  }

  public Line(Socket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(20_000);
    in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
  }

  /** Lets JSON in tests be written with single quotes. */
  public static String json(String text) {
    return text.replace('\'', '"');
  }

  public void send(String line) throws IOException {
    socket.getOutputStream().write((json(line) + "\n").getBytes(UTF_8));
  }

  public String read() throws IOException {
    return in.readLine();
  }

  public String ask(String line) throws IOException {
    send(line);
    return read();
  }

  /** Calls a method, and returns the whole answer. */
  public JsonObject call(String method, String params) throws IOException {
    return JsonParser.parseString(
            ask("{'jsonrpc':'2.0','id':1,'method':'" + method + "','params':" + params + "}"))
        .getAsJsonObject();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
