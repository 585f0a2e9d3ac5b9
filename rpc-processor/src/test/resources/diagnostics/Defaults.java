interface Defaults {
  enum Size { SMALL }
  record Point(int x, int y) {}
  record Node(@Default("{}") Node next) {} // error
  record Copy(int a, @Default(from = "a") int b) {} // error
  @RpcMethod void f(
      Node node,
      Copy copy,
      Integer boxed,
      @Default("one") int notJson, // error
      @Default("300") byte tooBig, // error
      @Default("null") int noNull, // error
      @Default("HUGE") Size size, // error
      @Default("{\"x\": 1}") Point point, // error
      @Default("tomorrow") java.time.Instant when, // error
      @Default("1") Arg<Integer> arg, // error
      @Default(value = "1", from = "boxed") Integer both, // error
      @Default(from = "later") int early, // error
      @Default(from = "boxed") String other, // error
      @Default(from = "boxed") int unboxed, // error
      @Default("[]") int... later); // error
}
