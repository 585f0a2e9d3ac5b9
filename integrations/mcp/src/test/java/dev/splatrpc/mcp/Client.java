package dev.splatrpc.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** One MCP session, frame by frame. In its JSON, single quotes stand for double ones. */
abstract class Client implements AutoCloseable {
  static final String INITIALIZE =
      json(
          "{'jsonrpc':'2.0','id':0,'method':'initialize','params':{'protocolVersion':'2025-11-25','capabilities':{},'clientInfo':{'name':'test','version':'1'}}}");
  static final String INITIALIZED = json("{'jsonrpc':'2.0','method':'notifications/initialized'}");

  private final AtomicInteger ids = new AtomicInteger();

  /** Sends a frame whose answer has this id, as JSON; or no id, if this is null. */
  abstract CompletableFuture<JsonObject> exchange(String id, String frame);

  /** Sends a frame that has no answer. */
  abstract void send(String frame);

  /** Ends the session. */
  @Override
  public abstract void close();

  static String json(String text) {
    return text.replace('\'', '"');
  }

  static JsonObject object(String text) {
    return JsonParser.parseString(json(text)).getAsJsonObject();
  }

  static String callFrame(String id, String tool, String arguments) {
    return json(
        "{'jsonrpc':'2.0','id':%s,'method':'tools/call','params':{'name':'%s','arguments':%s}}"
            .formatted(id, tool, arguments));
  }

  static String textOf(JsonObject result) {
    return Json.text(Json.objects(result, "content").get(0), "text");
  }

  final JsonObject initialize() {
    JsonObject answer = exchange("0", INITIALIZE).join();
    send(INITIALIZED);
    return answer.getAsJsonObject("result");
  }

  final JsonObject listTools() {
    String id = String.valueOf(ids.incrementAndGet());
    return exchange(id, json("{'jsonrpc':'2.0','id':" + id + ",'method':'tools/list'}"))
        .join()
        .getAsJsonObject("result");
  }

  final CompletableFuture<JsonObject> start(String id, String tool, String arguments) {
    return exchange(json(id), callFrame(id, tool, arguments));
  }

  final void cancel(String id) {
    send(
        json(
            "{'jsonrpc':'2.0','method':'notifications/cancelled','params':{'requestId':%s}}"
                .formatted(id)));
  }

  final JsonObject answer(String tool, String arguments) {
    return start(String.valueOf(ids.incrementAndGet()), tool, arguments).join();
  }

  /** Returns the structured content of a call that succeeds, as it was written. */
  final String value(String tool, String arguments) {
    JsonObject result = result(tool, arguments, false);
    assertThat(JsonParser.parseString(textOf(result))).isEqualTo(result.get("structuredContent"));
    return result.get("structuredContent").toString().replace('"', '\'');
  }

  final String error(String tool, String arguments) {
    return textOf(result(tool, arguments, true));
  }

  final JsonObject result(String tool, String arguments, boolean isError) {
    JsonObject answer = answer(tool, arguments);
    assertThat(answer.keySet()).as("%s", answer).contains("result");
    JsonObject result = answer.getAsJsonObject("result");
    assertThat(Json.isTrue(result, "isError")).as("isError of %s", result).isEqualTo(isError);
    return result;
  }
}
