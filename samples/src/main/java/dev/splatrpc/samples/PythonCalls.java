package dev.splatrpc.samples;

import dev.splatrpc.Arguments;
import dev.splatrpc.Invocation;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** Calls each of the {@link Idioms}, through a decorator and a gateway. */
public final class PythonCalls {
  private PythonCalls() {}

  // def trim(f): return lambda **kw: f(**{k: v.strip() if isinstance(v, str) else v for k, v in
  // kw.items()})
  private static CompletionStage<?> trim(Invocation call) {
    Arguments arguments = call.arguments();
    for (var argument : call.arguments().asMap().entrySet()) {
      if (argument.getValue() instanceof String text) {
        arguments = arguments.with(argument.getKey(), text.strip());
      }
    }
    return call.withArguments(arguments).proceed();
  }

  public static void main(String[] args) {
    try (RpcServer backend =
            RpcServer.builder()
                .add(new IdiomsDispatcher(new Idioms() {}))
                .intercept(PythonCalls::trim)
                .listen(0)
                .start();
        RpcChannel toBackend = RpcChannel.connect("splat://127.0.0.1:" + backend.port());
        // def gateway(method, *args, **kwargs): return backend[method](*args, **kwargs)
        RpcServer gateway = RpcServer.builder().fallback(toBackend::callAsync).listen(0).start();
        RpcChannel channel = RpcChannel.connect("http://127.0.0.1:" + gateway.port())) {
      IdiomsClient client = new IdiomsClient(channel);
      // add(1, 2)
      System.out.println(client.add(1, 2));
      // f(1, 2, 3, "x", y=4)
      System.out.println(channel.call("f", List.of(1, 2, 3, "x"), Map.of("y", 4)));
      // person("  A  ", 30, city="Oslo", job="pilot")
      System.out.println(client.named().person("  A  ", 30, "Oslo", "pilot").call());
      // area(), area(a=3)
      System.out.println(client.named().area().call() + " " + client.named().area().a(3).call());
      // pick(d="d")
      System.out.println(client.named().pick().d("d").call());
      // connect(**config), login(**config), log(**config)
      Map<String, Object> config = Map.of("host", "db", "port", 5432, "user", "admin");
      for (String method : List.of("connect", "login", "log")) {
        System.out.println(channel.call(method, List.of(), config));
      }
    }
  }
}
