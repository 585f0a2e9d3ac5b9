package dev.splatrpc.stress;

import dev.splatrpc.RpcServer;
import dev.splatrpc.Signature;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.testing.ShopDispatcher;
import dev.splatrpc.testing.SimpleShop;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.time.Duration;

/** A server of the soak. It counts each run of each call in a file that outlives it. */
final class SoakServer {
  /** The runs of each call, in memory that every process shares. */
  record Runs(ByteBuffer counts) {
    private static final VarHandle COUNT =
        MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());

    static Runs open(String file, int calls) throws IOException {
      try (RandomAccessFile opened = new RandomAccessFile(file, "rw")) {
        return new Runs(opened.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, 4L * calls));
      }
    }

    int add(int call, int runs) {
      return (int) COUNT.getAndAdd(counts, 4 * call, runs) + runs;
    }
  }

  private SoakServer() {}

  /** Takes the file, the number of calls and the port. */
  public static void main(String[] args) throws IOException {
    Runs runs = Runs.open(args[0], Integer.parseInt(args[1]));
    RpcServer server =
        RpcServer.builder()
            .add(new ShopDispatcher(new SimpleShop()).only("repeat"))
            .add(
                Signature.named("add")
                    .param("a", Codecs.INT)
                    .param("b", Codecs.INT)
                    .returning(Codecs.INT),
                call -> {
                  runs.add(call.get("a"), 1);
                  return call.<Integer>get("a") + call.<Integer>get("b");
                })
            .shutdownTimeout(Duration.ofSeconds(1))
            .listen(Integer.parseInt(args[2]))
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(server::close));
    System.out.println(server.port());
  }
}
