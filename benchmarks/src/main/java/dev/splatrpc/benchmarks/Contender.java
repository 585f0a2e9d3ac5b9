package dev.splatrpc.benchmarks;

import java.io.IOException;
import java.util.List;

/** One library, in one setting. */
interface Contender {
  /**
   * One connection. An echo's request is put into the library's own types once, and each answer is
   * compared with it in full. {@link Entrant} says who needs the optional methods.
   */
  interface Client {
    Call add(int a, int b);

    Call echo(List<Order> orders);

    default Call echoVaried(List<Consignment> consignments) {
      throw new UnsupportedOperationException();
    }

    default Call echoMixed(Shop shop) {
      throw new UnsupportedOperationException();
    }

    default Call echoBytes(byte[] content) {
      throw new UnsupportedOperationException();
    }

    /** Streams the numbers below a bound and returns their sum. */
    default long sumOfStream(int count) {
      throw new UnsupportedOperationException();
    }
  }

  /** Starts a server on loopback. */
  void serve(int port) throws IOException;

  Client connect(int port) throws IOException;

  /** Whether each call in flight needs a thread and a connection of its own. */
  default boolean onlyBlocks() {
    return false;
  }

  /** Whether it has the types of {@link Shop}. Those with a schema language do without them. */
  default boolean hasMixedTypes() {
    return false;
  }

  /** Encodes some orders and decodes them again, with no socket. */
  default List<?> writeAndRead(List<Order> orders) {
    throw new UnsupportedOperationException();
  }
}
