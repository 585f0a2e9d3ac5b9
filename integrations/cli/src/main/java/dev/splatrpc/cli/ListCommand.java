package dev.splatrpc.cli;

import dev.splatrpc.RpcChannel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "Prints the signature of each method that you may call.")
final class ListCommand implements Runnable {
  @Mixin Server server = new Server();

  @Override
  public void run() {
    try (RpcChannel channel = server.connect()) {
      Api.discover(channel).methods().forEach(method -> Terminal.print(method.signature()));
    }
  }
}
