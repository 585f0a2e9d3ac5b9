package dev.splatrpc.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Tree;

/** JSON-RPC 2.0 in UTF-8, read by Gson's strict reader. */
public final class JsonFormat extends EnvelopeFormat {
  public JsonFormat(Limits limits) {
    super(limits);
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
  EnvelopeWriter writer(int sizeHint, int enclosing) {
    return new JsonValueWriter(this, sizeHint, enclosing);
  }

  @Override
  EnvelopeReader readFrame(byte[] bytes) {
    JsonOutline outline = new JsonOutline(this, bytes);
    return new JsonValueReader(outline.source(), limits(), 0, outline);
  }

  @Override
  AbstractReader read(Slice payload) {
    return new JsonValueReader(
        new Utf8Source(payload.bytes, payload.offset, payload.length), limits(), 1, null);
  }
}
