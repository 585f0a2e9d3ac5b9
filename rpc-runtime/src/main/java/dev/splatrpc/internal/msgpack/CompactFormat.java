package dev.splatrpc.internal.msgpack;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import java.util.ArrayList;
import java.util.List;

/** The format of {@code splat://}: MessagePack in which names cross once, and then go by number. */
public final class CompactFormat implements Format, Syntax {
  private static final int ENVELOPE_BYTES = 16;

  private final Limits limits;
  private final Payload nothing;
  private final Numbering numbering;

  /** The names of what this format reads. */
  private final NameTable table;

  /** The format that reads what this one writes. */
  private final CompactFormat own;

  /** Returns a format with no name numbered yet. It writes for all the connections of a channel. */
  public CompactFormat(Limits limits) {
    this.limits = limits;
    nothing = new Slice(new PackSyntax(limits), new byte[] {(byte) PackSyntax.NIL}, 0, 1);
    numbering = new Numbering();
    table = numbering.table;
    own = this;
  }

  private CompactFormat(CompactFormat own) {
    limits = own.limits;
    nothing = own.nothing;
    numbering = own.numbering;
    table = new NameTable();
    this.own = own;
  }

  /** How one connection speaks. Its format takes any payload that the original has written. */
  public record Session(Format format, Framer.Factory framing) {}

  /**
   * Returns how to speak on a new connection, which has its own table of the names that it reads.
   */
  public Session newSession() {
    CompactFormat spoken = new CompactFormat(this);
    return new Session(spoken, buffer -> new CompactFramer(buffer, table, spoken.table));
  }

  @Override
  public Limits limits() {
    return limits;
  }

  @Override
  public String contentType() {
    return "application/vnd.msgpack";
  }

  @Override
  public Payload nothing() {
    return nothing;
  }

  @Override
  public AbstractWriter newWriter(int sizeHint) {
    return new InlineWriter(own, numbering, sizeHint, 1);
  }

  @Override
  public AbstractReader read(Slice payload) {
    return new InlineReader(this, table, payload.bytes, payload.offset, payload.length, 1);
  }

  @Override
  public Encoded encode(Frame frame) {
    Encoded bytes = frame.batch() ? null : PlainEnvelope.write(frame.messages().get(0), numbering);
    return bytes != null && bytes.length() <= limits.get(Limit.MESSAGE_BYTES)
        ? bytes
        : write(frame);
  }

  private Encoded write(Frame frame) {
    PackWriter out = new CompactWriter(own, numbering, frame.sizeHint(ENVELOPE_BYTES), 0);
    if (frame.batch()) {
      out.beginList();
    }
    for (Message message : frame.messages()) {
      CompactEnvelope.write(out, message, numbering);
    }
    if (frame.batch()) {
      out.endList();
    }
    return out.frame();
  }

  @Override
  public Frame decode(byte[] bytes, Meter meter) {
    try {
      Message message = PlainEnvelope.read(bytes, this, table);
      return message != null ? Frame.of(message) : readAll(readFrame(bytes, meter), meter);
    } catch (RpcException e) {
      return e.code() == RpcException.PARSE_ERROR ? Frame.invalid(e) : reject(bytes, e);
    }
  }

  private Frame readAll(PackReader in, Meter meter) {
    Frame frame = in.startsListOfLists() ? batch(in, meter) : single(in, meter);
    in.finish();
    return frame;
  }

  private PackReader readFrame(byte[] bytes, Meter meter) {
    PackReader in = new CompactReader(this, table, bytes, 0, bytes.length, 0);
    in.chargedTo(meter, 0);
    return in;
  }

  /** A notification has no answer to carry a later parse error, so it is checked now. */
  private Frame single(PackReader in, Meter meter) {
    Message message = new CompactEnvelope(in).read(table, meter);
    return Frame.of(message.id() == null ? message.checked(meter) : message);
  }

  /** A batch that is malformed anywhere is refused whole, before any of it runs. */
  private Frame batch(PackReader in, Meter meter) {
    in.beginList();
    if (in.itemsLeft() > limits.get(Limit.BATCH_CALLS)) {
      throw limits.exceeded(Limit.BATCH_CALLS);
    }
    List<Message> messages = new ArrayList<>();
    while (in.nextItem()) {
      messages.add(new CompactEnvelope(in).read(table, meter).checked(meter));
    }
    return new Frame(messages, true);
  }

  @Override
  public Frame reject(byte[] prefix, RpcException error) {
    return Frame.of(new CompactEnvelope(readFrame(prefix, Meter.NONE)).salvage(error));
  }

  @Override
  public boolean definesMetadata() {
    return true;
  }
}
