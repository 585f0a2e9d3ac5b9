package dev.splatrpc.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.Framing;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Dialect;
import dev.splatrpc.internal.message.EnvelopeFormat;
import dev.splatrpc.internal.message.EnvelopeReader;
import dev.splatrpc.internal.message.EnvelopeWriter;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Utf8Source;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Tree;

/** JSON-RPC in UTF-8, read by Gson's strict reader. */
public final class JsonFormat extends EnvelopeFormat {
  public JsonFormat(Limits limits) {
    super(limits);
  }

  public JsonFormat(Limits limits, Dialect dialect) {
    super(limits, dialect);
  }

  @Override
  protected Format in(Dialect other) {
    return new JsonFormat(limits(), other);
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

  @Override
  protected EnvelopeWriter writer(int sizeHint, int enclosing) {
    return new JsonValueWriter(this, sizeHint, enclosing);
  }

  @Override
  public Frame decode(byte[] bytes, Meter meter) {
    Message plain = dialect == Dialect.ONLY_2 ? PlainEnvelope.read(this, bytes) : null;
    return plain != null ? Frame.of(plain) : super.decode(bytes, meter);
  }

  @Override
  protected EnvelopeReader readFrame(byte[] bytes) {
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
}
