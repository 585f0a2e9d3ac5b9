package dev.splatrpc.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.spi.Partial;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "health",
    description = "Prints the server's status, and succeeds only if it is serving.")
final class HealthCommand implements Callable<Integer> {
  @Mixin Server server = new Server();

  @Override
  public Integer call() {
    try (RpcChannel channel = server.connect()) {
      JsonElement health =
          Partial.of(channel, Signature.named("rpc.health").returning(Codecs.JSON)).call();
      Terminal.print(Json.print(health));
      return health instanceof JsonObject object && Json.text(object, "status").equals("serving")
          ? 0
          : 3;
    }
  }
}
