package dev.splatrpc.benchmarks;

import static dev.splatrpc.benchmarks.Workload.CODEC;
import static dev.splatrpc.benchmarks.Workload.FIRST;
import static dev.splatrpc.benchmarks.Workload.LATENCY;
import static dev.splatrpc.benchmarks.Workload.MIXED;
import static dev.splatrpc.benchmarks.Workload.ONE;
import static dev.splatrpc.benchmarks.Workload.ORDERS;
import static dev.splatrpc.benchmarks.Workload.PAGES;
import static dev.splatrpc.benchmarks.Workload.SMALL;
import static dev.splatrpc.benchmarks.Workload.STREAM;
import static dev.splatrpc.benchmarks.Workload.VARIED;

import java.util.Set;

/** The contenders, and what each one is entered for. */
enum Entrant {
  SPLAT("splat://", Side.OURS),
  SPLAT_DIRECT("splat://, direct", Side.OURS),
  TCP("tcp://", Side.OURS),
  HTTP("http://", Side.OURS),
  FORY("RSocket, Fory", Side.PEER),
  RSOCKET("RSocket, protobuf", Side.PEER),
  GRPC("gRPC, direct", Side.PEER),
  GRPC_DEFAULT("gRPC, defaults", Side.PEER),
  THRIFT("Thrift", Side.PEER),
  DUBBO("Dubbo", Side.PEER),
  LSP4J("LSP4J", Side.PEER),
  JSONRPC4J("jsonrpc4j", Side.PEER),
  NETTY("Netty floor", Side.FLOOR);

  /** Whose an entrant is. */
  enum Side {
    OURS,
    PEER,
    FLOOR
  }

  final String label;
  final Side side;

  Entrant(String label, Side side) {
    this.label = label;
    this.side = side;
  }

  boolean isPeer() {
    return side == Side.PEER;
  }

  Contender create() {
    return switch (this) {
      case SPLAT -> new Splat("splat", false);
      case SPLAT_DIRECT -> new Splat("splat", true);
      case TCP -> new Splat("tcp", false);
      case HTTP -> new Splat("http", false);
      case FORY -> new RsocketFory();
      case RSOCKET -> new Rsocket();
      case GRPC -> new Grpc(true);
      case GRPC_DEFAULT -> new Grpc(false);
      case THRIFT -> new Thrift();
      case DUBBO -> new Dubbo();
      case LSP4J -> new Lsp4j();
      case JSONRPC4J -> new JsonRpc4j();
      case NETTY -> new NettyFloor();
    };
  }

  /** Pairs that would say little are left out, to keep a run short. */
  boolean runs(Workload workload) {
    boolean basic = Set.of(FIRST, SMALL, ORDERS, LATENCY).contains(workload);
    if (workload == MIXED || workload == CODEC) {
      return this == SPLAT || this == FORY || (this == SPLAT_DIRECT && workload == MIXED);
    }
    return switch (this) {
      case SPLAT, RSOCKET, GRPC -> true;
      case FORY -> workload != STREAM && !Workload.sweep("connections").contains(workload);
      case SPLAT_DIRECT -> !workload.isSweep();
      case TCP -> basic || Set.of(VARIED, STREAM).contains(workload);
      case GRPC_DEFAULT -> basic || Set.of(VARIED, PAGES, ONE).contains(workload);
      case THRIFT -> !Set.of(SMALL, ORDERS, STREAM).contains(workload);
      case HTTP, DUBBO, LSP4J, JSONRPC4J, NETTY -> basic;
    };
  }

  /** Returns the warm-up before a JVM's first workload, when the JIT has everything to compile. */
  int coldSeconds() {
    return switch (this) {
      case NETTY, THRIFT -> 5;
      default -> 20;
    };
  }
}
