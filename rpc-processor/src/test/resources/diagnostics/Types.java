class Types {
  private record Secret() {}
  record Order(List<Line> lines) {}
  record Line(
      int count,
      java.net.Socket socket) {} // error
  record Growing<T>(Growing<List<T>> next) {} // error
  enum Twice {
    @RpcFallback A,
    @RpcFallback B, // error
    @RpcName("A") C // error
  }
  abstract static class Unmade implements Codec<String> {}
  interface Api {
    @RpcMethod void place(Order order);
    @RpcMethod void again(Line line, Growing<String> growing, Twice twice);
    @RpcMethod void hidden(Secret secret); // error
    @RpcMethod void raw(List list); // error
    @RpcMethod void key(Map<Order, String> map); // error
    @RpcMethod Arg<String> arg(); // error
    @RpcMethod List<Flow.Publisher<String>> streams(); // error
    @RpcMethod Optional<Optional<String>> nulls(); // error
    @RpcMethod void notACodec(@RpcCodec(String.class) String text); // error
    @RpcMethod void unmade(@RpcCodec(Unmade.class) String text); // error
    @RpcMethod java.util.stream.Stream<String> lines(Bean bean); // error
  }
  static class Bean {
    public java.util.Calendar added; // error
  }
}
