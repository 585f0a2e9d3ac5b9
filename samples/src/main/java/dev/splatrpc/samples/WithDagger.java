package dev.splatrpc.samples;

import dagger.BindsInstance;
import dagger.Component;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;

/**
 * Dagger builds the dispatcher and the client. Both processors run in one compile, and nothing
 * reflects.
 */
public final class WithDagger {
  private WithDagger() {}

  @Component
  interface ServerSide {
    CalculatorDispatcher dispatcher();

    @Component.Factory
    interface Factory {
      ServerSide create(@BindsInstance Calculator service);
    }
  }

  @Component
  interface ClientSide {
    CalculatorClient calculator();

    @Component.Factory
    interface Factory {
      ClientSide create(@BindsInstance RpcChannel channel);
    }
  }

  public static void main(String[] args) {
    ServerSide serverSide = DaggerWithDagger_ServerSide.factory().create(new SimpleCalculator());
    try (RpcServer server = RpcServer.builder().add(serverSide.dispatcher()).listen(0).start();
        RpcChannel channel = RpcChannel.connect("splat://127.0.0.1:" + server.port())) {
      System.out.println(
          DaggerWithDagger_ClientSide.factory().create(channel).calculator().add(1, 2));
    }
  }
}
