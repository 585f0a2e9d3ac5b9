class Errors {
  static class Plain extends RuntimeException {}
  @RpcError(code = -32001) static class Reserved extends Exception {} // error
  @RpcError(code = 1) static class One extends Exception {}
  @RpcError(code = 1) static class Uno extends Exception {}
  interface Api {
    @RpcMethod(errors = Plain.class) void plain(); // error
    @RpcMethod void reserved() throws Reserved;
    @RpcMethod void same() throws One, Uno; // error
    @RpcMethod(errors = One.class) void undeclared(); // error
  }
}
