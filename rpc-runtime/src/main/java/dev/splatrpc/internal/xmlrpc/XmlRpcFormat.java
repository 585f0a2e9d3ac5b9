package dev.splatrpc.internal.xmlrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Tree;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * XML-RPC. {@code system.multicall} is a batch and {@code system.callNamed} a call with a wire map,
 * so that nothing past this class knows of either.
 *
 * @param substitutes whether a value that may not be written as it is takes another type
 */
public record XmlRpcFormat(
    Limits limits,
    boolean nil,
    boolean i8,
    boolean fractions,
    ZoneId zone,
    boolean substitutes,
    Peer peer)
    implements Format {
  /** What is known of the other end. */
  public enum Peer {
    /** It may be one of ours. */
    ANY,
    /** A client that may refuse a fault with a third member. */
    FOREIGN,
    /** A server that does not wrap the results of a multicall. */
    SUPERVISORD
  }

  static final String MULTICALL = "system.multicall";
  static final String CALL_NAMED = "system.callNamed";

  public XmlRpcFormat(Limits limits, boolean nil, boolean i8, boolean fractions, ZoneId zone) {
    this(limits, nil, i8, fractions, zone, false, Peer.ANY);
  }

  @Override
  public XmlRpcFormat forCaller(Map<String, String> headers) {
    boolean ours =
        headers.getOrDefault("user-agent", "").startsWith("splat-rpc")
            || headers.keySet().stream().anyMatch(name -> name.startsWith("splat-"));
    return with(ours ? Peer.ANY : Peer.FOREIGN);
  }

  @Override
  public XmlRpcFormat forServer(@Nullable String server) {
    // Medusa is the HTTP server inside supervisord.
    return with(server != null && server.startsWith("Medusa/") ? Peer.SUPERVISORD : Peer.ANY);
  }

  private XmlRpcFormat with(Peer other) {
    return new XmlRpcFormat(limits, nil, i8, fractions, zone, substitutes, other);
  }

  @Override
  public String contentType() {
    return "text/xml; charset=utf-8";
  }

  @Override
  public boolean isPositional() {
    return true;
  }

  @Override
  public boolean isSequential() {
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
      return out.response(messages.stream().map(this::outcome).toList());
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
  private Object outcome(Message answer) {
    if (answer instanceof Message.Result result) {
      return Collections.singletonList(root(result.value()));
    }
    Message.Failure failure = (Message.Failure) answer;
    Tree.Members fault =
        new Tree.Members()
            .add(XmlAnswers.CODE, (long) failure.code())
            .add(XmlAnswers.MESSAGE, failure.message());
    return failure.data() == null || peer == Peer.FOREIGN
        ? fault
        : fault.add(XmlAnswers.DATA, root(failure.data()));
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
      return new XmlAnswers(this).frame(new XmlParser(this, bytes, meter).response(), request);
    } catch (RpcException e) {
      return Frame.invalid(e);
    }
  }

  /** Returns a value that was parsed. Its sender may have had no type for a large number. */
  Payload received(@Nullable Object value) {
    return meter -> {
      AbstractReader in = new Tree(value, limits).open(meter);
      in.quotesNumbers = true;
      return in;
    };
  }
}
