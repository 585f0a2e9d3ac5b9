interface Parameters {
  @RpcMethod void f(
      @RpcName("*") int star, // error
      @RpcName("") int empty, // error
      int a,
      @RpcName("a") int again, // error
      @Kwargs List<String> notAMap, // error
      @Variadic String notAList, // error
      @Variadic @Kwargs List<String> confused); // error
  @RpcMethod void g(
      @Kwargs Map<String, String> first,
      @Kwargs Map<String, String> second, // error
      @Variadic List<String> rest,
      String... more); // error
  @RpcMethod void h(@RpcCodec(Joined.class) String... words); // error
  @RpcMethod void i(
      @RpcAlias("") int empty, // error
      @RpcAlias("more") @Kwargs Map<String, String> rest, // error
      Size size);
  enum Size { @RpcAlias("BIG") LARGE } // error
  final class Joined implements Codec<String[]> {
    public String[] read(ValueReader in) { return in.nextString().split(" "); }
    public void write(ValueWriter out, String[] value) { out.value(String.join(" ", value)); }
  }
}
