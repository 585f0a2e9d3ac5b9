package dev.splatrpc.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** One library, in one setting. */
interface Contender {
  /** One connection. Each call's outcome says whether its result was right. */
  interface Client {
    CompletableFuture<Boolean> add(int a, int b);

    CompletableFuture<Boolean> echo();

    /**
     * Makes the call that latency is measured with, in the library's blocking form if it has one.
     */
    default boolean addAndWait(int a, int b) {
      return add(a, b).join();
    }

    /** Streams the numbers below a bound and returns their sum, if the library has streams. */
    default OptionalLong sumOfStream(int count) {
      return OptionalLong.empty();
    }
  }

  List<String> NAMES =
      List.of(
          "splat", "splat-inline", "tcp", "http", "grpc", "dubbo", "lsp4j", "jsonrpc4j", "netty");

  /** Starts a server on loopback. */
  void serve(int port) throws IOException;

  Client connect(int port) throws IOException;

  static Contender named(String name) {
    return switch (name) {
      case "splat", "tcp", "http" -> new Splat(name, false);
      case "splat-inline" -> new Splat("splat", true);
      case "grpc" -> new Grpc();
      case "dubbo" -> new Dubbo();
      case "lsp4j" -> new Lsp4j();
      case "jsonrpc4j" -> new JsonRpc4j();
      case "netty" -> new NettyFloor();
      default -> throw new IllegalArgumentException(name + " is not one of " + NAMES);
    };
  }
}
