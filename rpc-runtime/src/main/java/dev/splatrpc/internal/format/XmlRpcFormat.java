package dev.splatrpc.internal.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Tree;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * XML-RPC. {@code system.multicall} is a batch and {@code system.callNamed} a call with a wire map,
 * so that nothing past this class knows of either.
 */
public record XmlRpcFormat(Limits limits, boolean nil, boolean i8, boolean fractions, ZoneId zone)
    implements Format {
  private static final String MULTICALL = "system.multicall";
  private static final String CALL_NAMED = "system.callNamed";

  @Override
  public String contentType() {
    return "text/xml; charset=utf-8";
  }

  @Override
  public boolean isPositional() {
    return true;
  }

  @Override
  public AbstractWriter newWriter(int sizeHint) {
    return new XmlValueWriter(this);
  }

  @Override
  public Payload nothing() {
    return new Tree(nil ? null : "", limits);
  }

  @Override
  public Message.Failure failure(Object id, RpcException error) {
    try {
      return Format.super.failure(id, error);
    } catch (CodecException unwritable) {
      return new Message.Failure(id, error.code(), error.getMessage(), null);
    }
  }

  @Override
  public Encoded encode(Frame frame) {
    List<? extends Message> messages = frame.messages();
    XmlPrinter out = new XmlPrinter(limits);
    if (!messages.isEmpty() && messages.get(0) instanceof Message.Request) {
      List<Tree.Members> calls =
          messages.stream().map(message -> call((Message.Request) message)).toList();
      return frame.batch()
          ? out.call(MULTICALL, List.of(calls))
          : out.call(
              String.valueOf(calls.get(0).get("methodName")),
              (List<?>) requireNonNull(calls.get(0).get("params")));
    } else if (frame.batch()) {
      return out.response(messages.stream().map(XmlRpcFormat::outcome).toList());
    }
    return messages.get(0) instanceof Message.Result result
        ? out.response(root(result.value()))
        : out.fault(outcome(messages.get(0)));
  }

  private static Tree.Members call(Message.Request request) {
    Object params = root(requireNonNull(request.params()));
    return params instanceof List<?>
        ? new Tree.Members().add("methodName", request.method()).add("params", params)
        : new Tree.Members()
            .add("methodName", CALL_NAMED)
            .add("params", Arrays.asList(request.method(), params));
  }

  /** Returns an answer as a multicall holds it: a list of the one result, or a fault. */
  private static Object outcome(Message answer) {
    if (answer instanceof Message.Result result) {
      return Collections.singletonList(root(result.value()));
    }
    Message.Failure failure = (Message.Failure) answer;
    Tree.Members fault =
        new Tree.Members()
            .add("faultCode", (long) failure.code())
            .add("faultString", failure.message());
    return failure.data() == null ? fault : fault.add("data", root(failure.data()));
  }

  private static @Nullable Object root(Payload payload) {
    return ((Tree) payload).root();
  }

  @Override
  public Frame decode(byte[] bytes) {
    try {
      XmlParser.Call call = new XmlParser(this, bytes).call();
      if (!call.method().equals(MULTICALL)) {
        return Frame.of(request(0, call.method(), call.params()));
      }
      if (call.params().size() != 1 || !(call.params().get(0) instanceof List<?> calls)) {
        return Frame.of(misuse(0, MULTICALL + " takes one array of calls"));
      } else if (calls.size() > limits.get(Limit.BATCH_CALLS)) {
        throw limits.exceeded(Limit.BATCH_CALLS);
      }
      return new Frame(
          IntStream.range(0, calls.size()).mapToObj(i -> nested(i, calls.get(i))).toList(), true);
    } catch (RpcException e) {
      return Frame.invalid(e);
    }
  }

  private Message nested(long id, @Nullable Object call) {
    if (call instanceof Tree.Members members
        && members.get("methodName") instanceof String method
        && !method.equals(MULTICALL)
        && requireNonNullElse(members.get("params"), List.of()) instanceof List<?> params) {
      return request(id, method, params);
    }
    return misuse(
        id,
        "each call in "
            + MULTICALL
            + " is a struct of 'methodName' and 'params', and not a multicall");
  }

  private Message request(long id, String method, List<?> params) {
    if (!method.equals(CALL_NAMED)) {
      return new Message.Request(id, method, new Tree(params, limits), Map.of());
    } else if (params.size() == 2
        && params.get(0) instanceof String named
        && params.get(1) instanceof Tree.Members map) {
      return new Message.Request(id, named, new Tree(map, limits), Map.of());
    }
    return misuse(id, CALL_NAMED + " takes a method name and a struct");
  }

  private static Message misuse(long id, String rule) {
    return new Message.Invalid(id, new RpcException(RpcException.INVALID_PARAMS, rule), false);
  }

  @Override
  public Frame decodeReply(byte[] bytes, Frame request) {
    try {
      Object outcome = new XmlParser(this, bytes).response();
      if (!(outcome instanceof List<?> result)) {
        return Frame.of(answer(Message.NULL_ID, outcome));
      }
      List<?> outcomes =
          request.batch() && result.get(0) instanceof List<?> each ? each : List.of(outcome);
      if (outcomes.size() != request.messages().size()) {
        throw new MalformedException("a multicall's answer must have one item for each call");
      }
      List<Message> answers = new ArrayList<>();
      for (int i = 0; i < outcomes.size(); i++) {
        Object id = request.messages().get(i).id();
        if (id != null) {
          answers.add(answer(id, outcomes.get(i)));
        }
      }
      return new Frame(answers, request.batch());
    } catch (RpcException e) {
      return Frame.invalid(e);
    }
  }

  private Message answer(Object id, @Nullable Object outcome) {
    if (outcome instanceof Tree.Members fault) {
      Object data = fault.get("data");
      return Message.Failure.of(
          id,
          fault.get("faultCode"),
          fault.get("faultString"),
          data == null ? null : new Tree(data, limits));
    }
    // supervisord does not wrap the results of a multicall in arrays.
    return new Message.Result(
        id,
        new Tree(outcome instanceof List<?> one && one.size() == 1 ? one.get(0) : outcome, limits));
  }
}
