class Classes {
  class Inner {}
  static class Listy extends Random {}
  interface Open { int size(); }
  static class Closed { private int secret; } // error
  static class Frozen { final int size; Frozen() { size = 1; } }
  static sealed class Concrete permits Sub {}
  static final class Sub extends Concrete {}
  sealed interface Shape {}
  record Untagged() implements Shape {} // error
  @RpcName("a") record First() implements Shape {}
  @RpcName("a") record Second() implements Shape {} // error
  @RpcName("c") record Clash(String type) implements Shape {} // error
  @RpcName("d") enum Constant implements Shape { ONE } // error
  interface Api {
    @RpcMethod void inner(Inner value); // error
    @RpcMethod void jdk(Listy value); // error
    @RpcMethod void open(Open value); // error
    @RpcMethod void frozen(Frozen value); // error
    @RpcMethod void concrete(Concrete value); // error
    @RpcMethod void others(Closed closed, Shape shape);
  }
}
