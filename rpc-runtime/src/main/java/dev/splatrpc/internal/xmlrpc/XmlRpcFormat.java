package dev.splatrpc.internal.xmlrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.MalformedException;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Tree;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * XML-RPC. {@code system.multicall} is a batch and {@code system.callNamed} a call with a wire map,
 * so that nothing past this class knows of either.
 */
public record XmlRpcFormat(Limits limits, boolean nil, boolean i8, boolean fractions, ZoneId zone)
    implements Format {
  static final String MULTICALL = "system.multicall";
  static final String CALL_NAMED = "system.callNamed";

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
  public Frame decode(byte[] bytes, Meter meter) {
    try {
      return new XmlRequests(this, bytes, meter).frame();
    } catch (RpcException e) {
      return Frame.invalid(e);
    }
  }

  @Override
  public Frame decodeReply(byte[] bytes, Frame request, Meter meter) {
    try {
      Object outcome = new XmlParser(this, bytes, meter).response();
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
