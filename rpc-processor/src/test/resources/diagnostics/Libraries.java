class Libraries {
  enum Half {
    @RpcNumber(1) A,
    B, // error
    @RpcNumber(1) C // error
  }
  sealed interface Shape {}
  @RpcFallback record First() implements Shape {}
  @RpcFallback @RpcName("b") record Second() implements Shape {} // error
  record Box<T>(T value) {}
  abstract static class Loose<T, U> implements Codec<Box<T>> {}
  static class Needy<T> implements Codec<Box<T>> { Needy(String text) {} public Box<T> read(ValueReader in) { return null; } public void write(ValueWriter out, Box<T> value) {} }
  interface Api {
    @RpcMethod void f(Half half, Shape shape);
    @RpcMethod void loose(@RpcCodec(Loose.class) Box<String> box); // error
    @RpcMethod void needy(@RpcCodec(Needy.class) Box<String> box); // error
    @RpcMethod void urls(Set<java.net.URL> urls); // error
    @RpcMethod void currency(@Default("EURO") Currency currency); // error
  }
  static class Fields {
    java.time.Instant at; // error
    Optional<String> note; // error
    @com.google.gson.annotations.JsonAdapter(Object.class) String adapted; // error
  }
  @RpcService(mapping = Mapping.GSON) interface Gson {
    @RpcMethod void f(Fields fields, Optional<String> parameter);
  }
}
