package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.Framing;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.EnvelopeReader;
import dev.splatrpc.internal.message.EnvelopeWriter;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.message.Utf8Source;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Tree;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** JSON-RPC in UTF-8, read by Gson's strict reader. */
public final class JsonFormat implements Format, Syntax {
  private static final int ENVELOPE_BYTES = 64;

  private final Limits limits;
  private final JsonRpcVersions versions;

  public JsonFormat(Limits limits) {
    this(limits, JsonRpcVersions.ONLY_2);
  }

  public JsonFormat(Limits limits, JsonRpcVersions versions) {
    this.limits = limits;
    this.versions = versions;
  }

  /**
   * Reads a JSON literal into memory.
   *
   * @throws RpcException if it is malformed
   */
  public static Tree parse(String json) {
    byte[] bytes = json.getBytes(UTF_8);
    AbstractReader in =
        new JsonValueReader(new Utf8Source(bytes, 0, bytes.length), Limits.DEFAULTS, 0, null);
    Tree tree = new Tree(Tree.capture(in), Limits.DEFAULTS);
    in.finish();
    return tree;
  }

  @Override
  public String contentType() {
    return "application/json";
  }

  /** Returns a reader of a frame, or of the start of one. */
  private EnvelopeReader readFrame(byte[] bytes) {
    JsonOutline outline = new JsonOutline(this, bytes);
    return new JsonValueReader(outline.source(), limits(), 0, outline);
  }

  @Override
  public AbstractReader read(Slice payload) {
    return new JsonValueReader(
        new Utf8Source(payload.bytes, payload.offset, payload.length), limits(), 1, null);
  }

  public static Framer.Factory framer(Framing framing) {
    return framing == Framing.NEWLINE ? JsonFramer::new : HeaderFramer::new;
  }

  @Override
  public Limits limits() {
    return limits;
  }

  @Override
  public boolean isPositional() {
    return versions == JsonRpcVersions.PREFER_1;
  }

  @Override
  public AbstractWriter newWriter(int sizeHint) {
    return new JsonValueWriter(this, sizeHint, 1);
  }

  @Override
  public Encoded encode(Frame frame) {
    EnvelopeWriter out = new JsonValueWriter(this, frame.sizeHint(ENVELOPE_BYTES), 0);
    if (frame.batch()) {
      out.beginList();
    }
    for (Message message : frame.messages()) {
      Envelope.write(out, message, versions);
    }
    if (frame.batch()) {
      out.endList();
    }
    return out.frame();
  }

  @Override
  public Frame decode(byte[] bytes, Meter meter) {
    Message plain = versions == JsonRpcVersions.ONLY_2 ? PlainJsonEnvelope.read(this, bytes) : null;
    if (plain != null) {
      return Frame.of(plain);
    }
    try {
      EnvelopeReader in = readFrame(bytes);
      in.chargedTo(meter, 0);
      Frame frame = in.peek() == ValueReader.Kind.LIST ? batch(in, meter) : single(in, meter);
      in.finish();
      return frame;
    } catch (RpcException e) {
      return e.code() == RpcException.PARSE_ERROR ? Frame.invalid(e) : reject(bytes, e);
    }
  }

  /** A notification has no answer to carry a later parse error, so it is checked now. */
  private Frame single(EnvelopeReader in, Meter meter) {
    Envelope envelope = Envelope.read(in, meter);
    Message message = envelope.toMessage(versions, meter);
    return new Frame(
        List.of(message.id() == null ? message.checked(meter) : message),
        false,
        spokenIn(envelope));
  }

  private @Nullable Format spokenIn(Envelope envelope) {
    return versions == JsonRpcVersions.ONLY_2 || !envelope.isRequest()
        ? null
        : new JsonFormat(
            limits, envelope.isOld() ? JsonRpcVersions.PREFER_1 : JsonRpcVersions.PREFER_2);
  }

  private Frame batch(EnvelopeReader in, Meter meter) {
    List<Message> messages = new ArrayList<>();
    Format spoken = null;
    in.beginList();
    while (in.nextItem()) {
      if (messages.size() == limits.get(Limit.BATCH_CALLS)) {
        throw limits.exceeded(Limit.BATCH_CALLS);
      }
      Envelope envelope = Envelope.read(in, meter);
      spoken = spoken != null ? spoken : spokenIn(envelope);
      // A batch that is malformed anywhere is refused whole, before any of it runs.
      messages.add(envelope.toMessage(versions, meter).checked(meter));
    }
    return messages.isEmpty()
        ? Frame.of(Message.Invalid.request(Message.NULL_ID, "a batch must not be empty", true))
        : new Frame(messages, true, spoken);
  }

  @Override
  public boolean isRpc(byte[] bytes) {
    try {
      EnvelopeReader in = readFrame(bytes);
      return in.peek() == ValueReader.Kind.LIST || Envelope.read(in, Meter.NONE).isLabelled();
    } catch (RpcException unreadable) {
      return true;
    }
  }

  @Override
  public Frame reject(byte[] prefix, RpcException error) {
    EnvelopeReader in = readFrame(prefix);
    // The search for an id stops at anything that would take memory to pass.
    in.chargedTo(
        bytes -> {
          throw error;
        },
        0);
    return Frame.of(Envelope.salvage(in, error));
  }
}
