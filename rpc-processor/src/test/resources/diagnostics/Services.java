class Services {
  class NotAnInterface { @RpcMethod void f() {} } // error
  @RpcService interface Generic<T> { @RpcMethod T f(); } // error
  private interface Hidden { @RpcMethod void f(); } // error
  @RpcService interface Empty {} // error
  interface Api {
    @RpcMethod void f();
    @RpcMethod void f(int overload); // error
    void forgotten(); // error
    @RpcMethod static void shared() {} // error
  }
  @RpcService interface SameMistakesOnce extends Api {}
}
