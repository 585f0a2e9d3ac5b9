package dev.splatrpc.explorer;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcService;
import java.util.concurrent.Flow;
import org.jspecify.annotations.NullMarked;

/** Names that the generated clients have to change, starting with its own. */
@NullMarked
@RpcService("calendar")
public interface Calendar {
  record Mapping(String from) {}

  record Span(String from, @RpcName("from_") String start, @RpcName("last-day") int mro) {}

  @RpcMethod
  String pass(Mapping mapping, Span span, @Default("0") int self);

  @RpcMethod(name = "byDay")
  String find(int day);

  @RpcMethod(name = "by-title")
  String find(String title);

  @RpcMethod
  Flow.Publisher<Long> days(@Default("1") @RpcName("upTo") long last);
}
