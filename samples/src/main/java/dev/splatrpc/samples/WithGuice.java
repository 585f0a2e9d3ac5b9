package dev.splatrpc.samples;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.PrivateModule;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;

/** Guice injects the clients of two services, each on a channel of its own. */
public final class WithGuice {
  private WithGuice() {}

  /** Binds a service to its client, with a channel that only that client sees. */
  private static <S> PrivateModule remote(
      Class<S> service, Class<? extends S> client, RpcChannel channel) {
    return new PrivateModule() {
      @Override
      protected void configure() {
        bind(RpcChannel.class).toInstance(channel);
        bind(client);
        bind(service).to(client);
        expose(service);
      }
    };
  }

  public static void main(String[] args) {
    try (RpcServer first = Serve.start(0);
        RpcServer second =
            RpcServer.builder().add(new IdiomsDispatcher(new Idioms() {})).listen(0).start();
        RpcChannel toFirst = RpcChannel.connect("splat://127.0.0.1:" + first.port());
        RpcChannel toSecond = RpcChannel.connect("http://127.0.0.1:" + second.port())) {
      Injector injector =
          Guice.createInjector(
              remote(Calculator.class, CalculatorClient.class, toFirst),
              remote(Idioms.class, IdiomsClient.class, toSecond));
      System.out.println(
          injector.getInstance(Calculator.class).total(1, 2)
              + " "
              + injector.getInstance(Idioms.class).area(3, 3));
    }
  }
}
