package dev.splatrpc.samples;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.ExactlyOne;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.Variadic;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Python's ways with arguments, each beside its Java form. */
public interface Idioms {
  // def add(a, b)
  @RpcMethod
  default int add(int a, int b) {
    return a + b;
  }

  // def f(a, b, c=0, *args, **kw)
  @RpcMethod
  default String f(
      int a,
      int b,
      @Default("0") int c,
      @Variadic List<Object> args,
      @Kwargs Map<String, Object> kw) {
    return "a=" + a + " b=" + b + " c=" + c + " args=" + args + " kw=" + kw;
  }

  // def person(name, age, *args, city, job)
  @RpcMethod
  default String person(
      String name, int age, @Variadic List<String> args, String city, String job) {
    return name + ", " + age + ", " + job + " in " + city + " " + args;
  }

  // def area(a=10, b=a), which Python spells with a sentinel
  @RpcMethod
  default int area(@Default("10") int a, @Default(from = "a") int b) {
    return a * b;
  }

  // def pick(c=None, d=None): if (c is None) == (d is None): raise TypeError
  @RpcMethod
  @ExactlyOne({"c", "d"})
  default String pick(Optional<String> c, Optional<String> d) {
    return c.or(() -> d).orElseThrow();
  }

  // def connect(host, port, **_)
  @RpcMethod(ignoreUnknown = true)
  default String connect(String host, int port) {
    return host + ":" + port;
  }

  // def login(user, **_)
  @RpcMethod(ignoreUnknown = true)
  default String login(String user) {
    return user;
  }

  // def log(verbose=False, **_)
  @RpcMethod(ignoreUnknown = true)
  default String log(@Default("false") boolean verbose) {
    return verbose ? "verbose" : "quiet";
  }
}
