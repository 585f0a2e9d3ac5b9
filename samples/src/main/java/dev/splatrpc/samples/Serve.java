package dev.splatrpc.samples;

import dev.splatrpc.RpcServer;
import dev.splatrpc.explorer.Explorer;

/** Serves two services on port 9000 until it is stopped, for a browser, curl or Python to call. */
public final class Serve {
  private Serve() {}

  public static void main(String[] args) {
    RpcServer server = start(args.length > 0 ? Integer.parseInt(args[0]) : 9000);
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    System.out.println("Listening on port " + server.port());
    System.out.println("Explore it at http://127.0.0.1:" + server.port() + "/");
  }

  static RpcServer start(int port) {
    return Explorer.on(RpcServer.builder())
        .add(new BookshopDispatcher(new SimpleBookshop()))
        .add(new CalculatorDispatcher(new SimpleCalculator()))
        .listen(port)
        .start();
  }
}
