package dev.splatrpc.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** A client by Streamable HTTP. */
final class WebClient extends Client {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Map<String, String> headers =
      new ConcurrentHashMap<>(
          Map.of(
              "Content-Type", "application/json", "Accept", "application/json, text/event-stream"));
  private final URI uri;

  WebClient(URI uri) {
    this.uri = uri;
  }

  CompletableFuture<HttpResponse<String>> request(String method, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri).method(method, BodyPublishers.ofString(body));
    headers.forEach(request::header);
    return HTTP.sendAsync(request.build(), BodyHandlers.ofString());
  }

  /** The answer is null if the response ends without one. */
  @Override
  CompletableFuture<JsonObject> exchange(String id, String frame) {
    return request("POST", frame)
        .thenApply(
            response -> {
              response
                  .headers()
                  .firstValue("Mcp-Session-Id")
                  .ifPresent(session -> headers.put("Mcp-Session-Id", session));
              assertThat(response.statusCode())
                  .as(response.body())
                  .isEqualTo(id == null ? 400 : 200);
              String json = response.body().replaceFirst("(?s)^id: .*\ndata: ", "");
              return json.isBlank() ? null : JsonParser.parseString(json).getAsJsonObject();
            });
  }

  @Override
  void send(String frame) {
    assertThat(request("POST", frame).join().statusCode()).isEqualTo(202);
  }

  @Override
  public void close() {
    request("DELETE", "").join();
  }
}
