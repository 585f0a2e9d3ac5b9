package dev.splatrpc.internal.message;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import java.util.ArrayList;
import java.util.List;

/** A format that carries the JSON-RPC 2.0 envelope. */
public abstract class EnvelopeFormat implements Format {
  private static final int ENVELOPE_BYTES = 64;

  private final Limits limits;

  protected EnvelopeFormat(Limits limits) {
    this.limits = limits;
  }

  protected abstract EnvelopeWriter writer(int sizeHint, int enclosing);

  /** Returns a reader of a frame, or of the start of one. */
  protected abstract EnvelopeReader readFrame(byte[] bytes);

  protected abstract AbstractReader read(Slice payload);

  @Override
  public final Limits limits() {
    return limits;
  }

  @Override
  public final AbstractWriter newWriter(int sizeHint) {
    return writer(sizeHint, 1);
  }

  @Override
  public final Encoded encode(Frame frame) {
    long size = 0;
    for (Message message : frame.messages()) {
      Payload payload = Envelope.payloadOf(message);
      size +=
          ENVELOPE_BYTES
              + (frame.batch() ? Slice.sizeOf(payload) : EnvelopeWriter.copiedBytes(payload));
    }
    EnvelopeWriter out = writer((int) Math.min(size, Integer.MAX_VALUE), 0);
    if (frame.batch()) {
      out.beginList();
    }
    for (Message message : frame.messages()) {
      Envelope.write(out, message);
    }
    if (frame.batch()) {
      out.endList();
    }
    return out.frame();
  }

  @Override
  public final Frame decode(byte[] bytes, Meter meter) {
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
  private static Frame single(EnvelopeReader in, Meter meter) {
    Message message = Envelope.read(in, meter);
    return Frame.of(message.id() == null ? Envelope.checked(message, meter) : message);
  }

  private Frame batch(EnvelopeReader in, Meter meter) {
    List<Message> messages = new ArrayList<>();
    in.beginList();
    while (in.nextItem()) {
      if (messages.size() == limits.get(Limit.BATCH_CALLS)) {
        throw limits.exceeded(Limit.BATCH_CALLS);
      }
      // A batch that is malformed anywhere is refused whole, before any of it runs.
      messages.add(Envelope.checked(Envelope.read(in, meter), meter));
    }
    return messages.isEmpty()
        ? Frame.of(Envelope.invalid(Message.NULL_ID, "a batch must not be empty", true))
        : new Frame(messages, true);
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
