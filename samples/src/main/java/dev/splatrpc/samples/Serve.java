package dev.splatrpc.samples;

import dev.splatrpc.RpcServer;

/** Serves the calculator on port 9000 until it is stopped, for nc, curl or Python to call. */
public final class Serve {
  private Serve() {}

  public static void main(String[] args) {
    RpcServer server = start(args.length > 0 ? Integer.parseInt(args[0]) : 9000);
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    System.out.println("Listening on port " + server.port());
  }

  static RpcServer start(int port) {
    return RpcServer.builder()
        .add(new CalculatorDispatcher(new SimpleCalculator()))
        .listen(port)
        .start();
  }
}
