interface Methods {
  @RpcMethod <T> T generic(T value); // error
  @RpcMethod(name = "$/cancelRequest") void reserved(); // error
  @RpcMethod(notification = true) int answered(); // error
  @RpcMethod(notification = true) void upload(Flow.Publisher<String> lines); // error
  @RpcMethod(ignoreUnknown = true) void both(@Kwargs Map<String, String> kw); // error
  @RpcMethod(timeoutMillis = -1) void late(); // error
  @RpcMethod(params = ParamsForm.ARRAY) void array(@KeywordOnly int a); // error
  @RpcMethod(params = ParamsForm.WHOLE) void whole(int a); // error
  @RpcMethod @ExactlyOne({"a", "z"}) void unknown(Optional<String> a); // error
  @RpcMethod @ExactlyOne({"a", "b"}) void required(Optional<String> a, int b); // error
  @RpcMethod @ExactlyOne("a") void lonely(Optional<String> a); // error
}
