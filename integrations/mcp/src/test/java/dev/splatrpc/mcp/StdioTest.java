package dev.splatrpc.mcp;

import static dev.splatrpc.mcp.Client.textOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.mcp.example.ShopTools;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StdioTest extends TransportContract {
  @Override
  Client stranger() throws Exception {
    return PipeClient.of(tools);
  }

  @Override
  Client connect() throws IOException {
    Client opened = PipeClient.of(tools);
    opened.initialize();
    return opened;
  }

  @Test
  void manyCallsRunAtOnceAndEachIsAnswered() {
    List<CompletableFuture<JsonObject>> answers =
        IntStream.range(1000, 1400)
            .mapToObj(id -> client.start("" + id, "hold", "{'key':'" + id + "'}"))
            .toList();
    IntStream.range(1000, 1400).forEach(id -> clerk.event("started " + id).join());
    IntStream.range(1000, 1400).forEach(id -> clerk.event("released " + id).complete(null));
    for (int i = 0; i < answers.size(); i++) {
      assertThat(textOf(answers.get(i).join().getAsJsonObject("result"))).contains("" + (1000 + i));
    }
  }

  @Test
  void anInterceptorThatBlocksHoldsUpNoOtherCall() throws IOException {
    CompletableFuture<Void> gate = new CompletableFuture<>();
    try (RpcChannel slow =
            RpcChannel.builder()
                .intercept(
                    call -> {
                      if (call.method().equals("whoAmI")) {
                        gate.join();
                      }
                      return call.proceed();
                    })
                .inProcess(server);
        Client other = PipeClient.of(Clerk.tools(slow).build())) {
      other.initialize();
      CompletableFuture<JsonObject> first = other.start("77", "whoAmI", "{}");
      assertThat(other.value("area", "{'width':2}")).isEqualTo("{'result':4}");
      gate.complete(null);
      assertThat(first.join().toString()).contains("nobody");
    }
  }

  @Test
  void aCallThatOutlastsTheInputIsToldSo() {
    CompletableFuture<JsonObject> answer = client.start("77", "hold", "{'key':'last'}");
    client.close();
    assertThat(answer.join().get("error").toString()).contains("shutting down");
  }

  @Test
  void blankLinesAreSkippedAndALineThatIsTooLongIsRefused() {
    client.send("\r\n  ");
    assertThat(client.exchange(null, "x".repeat(Frames.MAX_BYTES + 9)).join().toString())
        .contains("at most 16777216 bytes");
    assertThat(client.value("area", "{'width':2}")).isEqualTo("{'result':4}");
    assertThat(((PipeClient) client).strays).isEmpty();
  }

  @Test
  void theManualsProgramWritesOnlyFramesAndEndsWithItsInput(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("stderr");
    Process process =
        new ProcessBuilder(Programs.java(ShopTools.class))
            .redirectError(Redirect.to(log.toFile()))
            .start();
    try {
      PipeClient shop = new PipeClient(process.getInputStream(), process.getOutputStream());
      shop.initialize();
      assertThat(Json.objects(shop.listTools(), "tools"))
          .map(tool -> Json.text(tool, "name"))
          .containsExactly("search", "order");
      assertThat(shop.answer("closeDown", "{}").get("error").toString()).contains("Tool not found");
      assertThat(shop.value("search", "{'query':'tea'}")).isEqualTo("{'result':['green tea']}");
      assertThat(shop.error("order", "{'product':'green tea','count':3}"))
          .isEqualTo("SoldOut: Not enough green tea\nData: {\"left\":2}");
      shop.result("order", "{'product':'coffee'}", false);
      shop.close();
      assertThat(process.waitFor()).isZero();
      assertThat(shop.strays).isEmpty();
      assertThat(log).content().contains("Sold 1 coffee");
    } finally {
      process.destroyForcibly();
    }
  }
}
