package dev.splatrpc.wire;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcMethod;
import java.util.List;
import java.util.Optional;

/** Gives the fuzzer a generated codec, which takes the short cuts through a record. */
interface Fuzzed {
  record Node(long a, @Default("7") int b, Optional<String> c, Node d, List<Node> e) {}

  @RpcMethod
  Node echo(Node node);
}
