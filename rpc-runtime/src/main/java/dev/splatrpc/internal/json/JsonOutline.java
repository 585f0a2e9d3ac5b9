package dev.splatrpc.internal.json;

import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.ByteSink;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Utf8Source;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * A JSON frame with the arrays and objects inside its envelopes cut out, and empty ones left in
 * their place. The I/O thread parses only this outline. Each cut is parsed once, later, by the
 * thread that knows its type.
 *
 * <p>This only counts brackets. Gson judges the syntax of the outline and of every cut.
 */
final class JsonOutline {
  /** More than a real message has, even with a peer's own members. */
  private static final int CUTS_PER_MESSAGE = 8;

  private final JsonFormat format;
  private final byte[] frame;
  private final Queue<Slice> cuts = new ArrayDeque<>(1);
  private boolean mayHoldNonFinite;

  JsonOutline(JsonFormat format, byte[] frame) {
    this.format = format;
    this.frame = frame;
  }

  /** Cuts the frame, and returns the text that is left. */
  Utf8Source source() {
    ByteSink outline = new ByteSink(format.limits(), 96);
    int copied = 0;
    int depth = 0;
    int envelopeDepth = 0;
    long maxCuts = CUTS_PER_MESSAGE * Math.max(format.limits().get(Limit.BATCH_CALLS) + 1, 8);
    for (int i = 0; i < frame.length && cuts.size() < maxCuts; i++) {
      byte b = frame[i];
      if (b == '"') {
        i = endOfString(frame, i);
      } else if (b == '}' || b == ']') {
        depth--;
      } else if (b == '{' && depth <= 1 && envelopeDepth == 0) {
        envelopeDepth = ++depth;
      } else if ((b == '{' || b == '[') && envelopeDepth > 0 && depth == envelopeDepth) {
        int end = endOfContainer(i);
        cuts.add(new Slice(format, frame, i, Math.min(end + 1, frame.length) - i));
        outline.write(frame, copied, i + 1 - copied);
        copied = end;
        i = end;
      } else if (b == '{' || b == '[') {
        depth++;
      } else if ((b == 'N' || b == 'I' || b == '-') && envelopeDepth > 0) {
        String word = NonFinite.wordAt(frame, i);
        if (word != null) {
          // Cut out too, so that the envelope around it can be read.
          mayHoldNonFinite = true;
          cuts.add(new Slice(format, frame, i, word.length()));
          outline.write(frame, copied, i - copied);
          outline.writeAscii("[]");
          copied = i + word.length();
          i = copied - 1;
        }
      }
      if (depth < envelopeDepth) {
        envelopeDepth = 0;
      }
    }
    if (copied == 0) {
      return new Utf8Source(frame, 0, frame.length);
    }
    outline.write(frame, copied, frame.length - copied);
    return new Utf8Source(outline.bytes, 0, outline.size);
  }

  /** Returns what stood in the place of the next empty array or object. */
  Slice nextCut() {
    if (cuts.isEmpty()) {
      throw new RpcException(RpcException.INVALID_REQUEST, "Invalid request: too many members");
    }
    return cuts.remove();
  }

  boolean mayHoldNonFinite() {
    return mayHoldNonFinite;
  }

  /**
   * Returns where the bracket is that closes the one at {@code start}, or else the end of the
   * frame.
   */
  int endOfContainer(int start) {
    Skimmer skimmer = new Skimmer(frame);
    int depth = 0;
    for (int i = start; i < frame.length; i++) {
      i = skimmer.skim(i, frame.length);
      byte b = frame[i];
      if (skimmer.isInString()) {
        i = endOfString(frame, i - 1);
      } else if (b == '"') {
        i = endOfString(frame, i);
      } else if (b == '{' || b == '[') {
        depth++;
      } else if ((b == '}' || b == ']') && --depth == 0) {
        return i;
      } else if (b == 'N' || b == 'I') {
        mayHoldNonFinite = true;
      }
    }
    return frame.length;
  }

  static int endOfString(byte[] frame, int start) {
    for (int i = start + 1; i < frame.length; i++) {
      if (frame[i] == '"') {
        return i;
      } else if (frame[i] == '\\') {
        i++;
      }
    }
    return frame.length;
  }
}
