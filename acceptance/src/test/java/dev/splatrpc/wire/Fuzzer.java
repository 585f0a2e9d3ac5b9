package dev.splatrpc.wire;

import dev.splatrpc.Framing;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.format.Format;
import dev.splatrpc.internal.format.Frame;
import dev.splatrpc.internal.format.JsonFormat;
import dev.splatrpc.internal.format.Message;
import dev.splatrpc.internal.format.PackFormat;
import dev.splatrpc.internal.format.XmlRpcFormat;
import dev.splatrpc.internal.frame.Bodies;
import dev.splatrpc.internal.frame.Framer;
import dev.splatrpc.internal.frame.LengthFramer;
import dev.splatrpc.internal.value.Limits;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;

/**
 * Jazzer's target. Whatever the bytes, framing does not depend on how they are cut, and a parser
 * throws only what it promises.
 */
public final class Fuzzer {
  private static final Limits LIMITS = Limits.DEFAULTS.with(Limit.MESSAGE_BYTES, 2048);
  private static final List<Format> FORMATS =
      List.of(
          new JsonFormat(LIMITS),
          new PackFormat(LIMITS),
          new XmlRpcFormat(LIMITS, true, true, true, ZoneOffset.UTC));

  private Fuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    for (Framer.Factory framing :
        List.<Framer.Factory>of(
            Framer.of(Framing.NEWLINE), Framer.of(Framing.CONTENT_LENGTH), LengthFramer::new)) {
      if (!Frames.of(framing, LIMITS, bytes)
          .equals(Frames.of(framing, LIMITS, bytes, bytes.length / 3, bytes.length / 2))) {
        throw new AssertionError("the frames depend on the cuts");
      }
    }
    if (bytes.length > LIMITS.get(Limit.MESSAGE_BYTES)) {
      return;
    }
    for (Format format : FORMATS) {
      format.reject(bytes, new RpcException(1, ""));
      format.decodeReply(bytes, Frame.of(new Message.Request(1L, "f", null, Map.of())));
      for (Message message : format.decode(bytes).messages()) {
        if (message instanceof Message.Request request && request.params() != null) {
          mayRefuse(() -> request.params().read(Codecs.OBJECT));
        }
      }
    }
    mayRefuse(() -> Bodies.decode(bytes, bytes.length % 4 == 0 ? "gzip" : null, null, LIMITS));
  }

  private static void mayRefuse(Runnable parse) {
    try {
      parse.run();
    } catch (RpcException | CodecException refused) {
      // A refusal is a right answer.
    }
  }
}
