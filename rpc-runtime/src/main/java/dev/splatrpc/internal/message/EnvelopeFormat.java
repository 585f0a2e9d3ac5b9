package dev.splatrpc.internal.message;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A format that carries the JSON-RPC envelope. */
public abstract class EnvelopeFormat implements Format, Syntax {
  private static final int ENVELOPE_BYTES = 64;

  private final Limits limits;
  protected final Dialect dialect;

  protected EnvelopeFormat(Limits limits) {
    this(limits, Dialect.ONLY_2);
  }

  protected EnvelopeFormat(Limits limits, Dialect dialect) {
    this.limits = limits;
    this.dialect = dialect;
  }

  /** Returns this format as it would be with another dialect, if it has any. */
  protected Format in(Dialect other) {
    return this;
  }

  protected abstract EnvelopeWriter writer(int sizeHint, int enclosing);

  /** Returns a reader of a frame, or of the start of one. */
  protected abstract EnvelopeReader readFrame(byte[] bytes);

  @Override
  public final Limits limits() {
    return limits;
  }

  @Override
  public final boolean isPositional() {
    return dialect == Dialect.PREFER_1;
  }

  @Override
  public final AbstractWriter newWriter(int sizeHint) {
    return writer(sizeHint, 1);
  }

  @Override
  public final Encoded encode(Frame frame) {
    EnvelopeWriter out = writer(frame.sizeHint(ENVELOPE_BYTES), 0);
    if (frame.batch()) {
      out.beginList();
    }
    for (Message message : frame.messages()) {
      Envelope.write(out, message, dialect);
    }
    if (frame.batch()) {
      out.endList();
    }
    return out.frame();
  }

  @Override
  public Frame decode(byte[] bytes, Meter meter) {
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
    Message message = envelope.toMessage(dialect, meter);
    return new Frame(
        List.of(message.id() == null ? message.checked(meter) : message),
        false,
        spokenIn(envelope));
  }

  private @Nullable Format spokenIn(Envelope envelope) {
    return dialect == Dialect.ONLY_2 || !envelope.isRequest()
        ? null
        : in(envelope.isOld() ? Dialect.PREFER_1 : Dialect.PREFER_2);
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
      messages.add(envelope.toMessage(dialect, meter).checked(meter));
    }
    return messages.isEmpty()
        ? Frame.of(Message.Invalid.request(Message.NULL_ID, "a batch must not be empty", true))
        : new Frame(messages, true, spoken);
  }

  @Override
  public final boolean isRpc(byte[] bytes) {
    try {
      EnvelopeReader in = readFrame(bytes);
      return in.peek() == ValueReader.Kind.LIST || Envelope.read(in, Meter.NONE).isLabelled();
    } catch (RpcException unreadable) {
      return true;
    }
  }

  @Override
  public final Frame reject(byte[] prefix, RpcException error) {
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
