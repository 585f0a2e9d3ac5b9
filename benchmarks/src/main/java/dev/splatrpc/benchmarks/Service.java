package dev.splatrpc.benchmarks;

import dev.splatrpc.RpcStreams;
import dev.splatrpc.annotations.RpcMethod;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.stream.IntStream;

/** What Splat RPC serves in the benchmarks. */
public interface Service {
  @RpcMethod
  default int add(int a, int b) {
    return a + b;
  }

  @RpcMethod
  default List<Order> echo(List<Order> orders) {
    return orders;
  }

  @RpcMethod
  default List<Consignment> echoVaried(List<Consignment> consignments) {
    return consignments;
  }

  @RpcMethod
  default Shop echoMixed(Shop shop) {
    return shop;
  }

  @RpcMethod
  default byte[] echoBytes(byte[] content) {
    return content;
  }

  @RpcMethod
  default Flow.Publisher<Integer> count(int to) {
    return RpcStreams.publisher(() -> IntStream.range(0, to).iterator());
  }
}
