package dev.splatrpc.internal.json;

import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.message.Framer;
import io.netty.buffer.ByteBuf;
import io.netty.util.concurrent.FastThreadLocal;

/**
 * JSON values in a row, with or without anything between them. It finds a value's end by counting
 * brackets. Text that cannot be JSON ends at the end of its line, so that the next line is served.
 */
final class JsonFramer extends Framer {
  private enum State {
    BETWEEN,
    VALUE,
    STRING,
    ESCAPE,
    /** In a line that does not start with a bracket. */
    BARE_LINE,
    /** In the rest of a line that has been found malformed. */
    SKIPPING,
    /**
     * After an HTTP request line. A web page could have put calls in the body, so nothing more is
     * served.
     */
    STOPPED
  }

  /** "HTTP/1.", which ends the first line of a request, but for one digit. */
  private static final long HTTP_1 = 0x485454502f312eL;

  /** Brackets are counted in an array, which is faster than in Netty's buffer. */
  private static final FastThreadLocal<byte[]> CHUNK =
      new FastThreadLocal<>() {
        @Override
        protected byte[] initialValue() {
          return new byte[64 << 10];
        }
      };

  private State state = State.BETWEEN;
  private long depth;

  /** Whether each of the outermost 64 open brackets is a brace. */
  private long braces;

  /** The last byte outside strings that is not white space, and whether a line has ended since. */
  private byte last;

  private boolean lineStart;

  /** The last eight bytes of a bare line. */
  private long tail;

  /** Where the part of the current frame that is in this chunk starts. */
  private int start;

  JsonFramer(FrameBuffer buffer) {
    super(buffer);
  }

  @Override
  public boolean decode(ByteBuf bytes) {
    byte[] chunk = CHUNK.get();
    for (int at = bytes.readerIndex(); at < bytes.writerIndex(); at += chunk.length) {
      int length = Math.min(bytes.writerIndex() - at, chunk.length);
      bytes.getBytes(at, chunk, 0, length);
      decode(chunk, length);
    }
    return state != State.STOPPED;
  }

  private void decode(byte[] chunk, int length) {
    Skimmer skimmer = new Skimmer(chunk);
    start = 0;
    int i = 0;
    while (i < length) {
      i =
          switch (state) {
            case BETWEEN -> between(chunk[i], i);
            case VALUE, STRING, ESCAPE -> value(skimmer, chunk, i, length);
            case BARE_LINE, SKIPPING -> line(chunk, i, length);
            case STOPPED -> length;
          };
    }
    if (isMidFrame()) {
      buffer.append(chunk, start, length);
    }
  }

  private int between(byte b, int i) {
    boolean byteOrderMark = b == (byte) 0xef || b == (byte) 0xbb || b == (byte) 0xbf;
    if (isSpace(b) || byteOrderMark) {
      return i + 1;
    }
    state = b == '{' || b == '[' ? State.VALUE : State.BARE_LINE;
    start = i;
    depth = 0;
    lineStart = false;
    return i;
  }

  /** Scans to the end of the frame or of the chunk, and returns where to go on. */
  private int value(Skimmer skimmer, byte[] chunk, int from, int length) {
    int i =
        state == State.VALUE
            ? from
            : string(chunk, state == State.ESCAPE ? escaped(chunk, from) : from, length);
    while (i < length && state == State.VALUE) {
      i = passed(chunk, i, skimmer.skim(i, length));
      if (skimmer.isInString()) {
        last = '"';
        i = string(chunk, i, length);
        continue;
      }
      byte b = chunk[i++];
      if (b <= ' ' && isSpace(b)) {
        lineStart |= b == '\n';
        continue;
      } else if (b == '"') {
        i = string(chunk, i, length);
      } else if (b == '{' || b == '[') {
        if (lineStart && last != ':' && last != ',' && last != '[') {
          // No value can go here, so the last message was left unclosed and this is the next.
          return end(chunk, i - 1, State.BETWEEN);
        }
        braces =
            depth >= Long.SIZE ? braces : b == '{' ? braces | 1L << depth : braces & ~(1L << depth);
        depth++;
      } else if (b == '}' || b == ']') {
        if (--depth < Long.SIZE && ((braces >>> depth & 1) != 0) != (b == '}')) {
          return end(chunk, i, State.SKIPPING);
        } else if (depth == 0) {
          return end(chunk, i, State.BETWEEN);
        }
      }
      last = b;
      lineStart = false;
    }
    return i;
  }

  /** Notes the last of some bytes that have no bracket and no line feed, and returns their end. */
  private int passed(byte[] chunk, int from, int to) {
    for (int i = to - 1; i >= from; i--) {
      if (!isSpace(chunk[i])) {
        last = chunk[i];
        lineStart = false;
        break;
      }
    }
    return to;
  }

  private static int escaped(byte[] chunk, int at) {
    return chunk[at] == '\n' ? at : at + 1;
  }

  private int string(byte[] chunk, int from, int length) {
    for (int i = from; i < length; i++) {
      byte b = chunk[i];
      if (b == '"') {
        state = State.VALUE;
        return i + 1;
      } else if (b == '\n') {
        return end(chunk, i, State.BETWEEN);
      } else if (b == '\\') {
        if (i + 1 == length) {
          state = State.ESCAPE;
          return length;
        }
        i = escaped(chunk, i + 1) - 1;
      }
    }
    state = State.STRING;
    return length;
  }

  private int line(byte[] chunk, int from, int length) {
    for (int i = from; i < length; i++) {
      if (chunk[i] == '\n') {
        if (state == State.BARE_LINE) {
          return end(chunk, i, tail >>> Byte.SIZE == HTTP_1 ? State.STOPPED : State.BETWEEN);
        }
        state = State.BETWEEN;
        return i;
      }
      tail = chunk[i] == '\r' ? tail : tail << Byte.SIZE | (chunk[i] & 0xff);
    }
    return length;
  }

  private int end(byte[] chunk, int at, State next) {
    state = next;
    buffer.append(chunk, start, at);
    buffer.end();
    return at;
  }

  private static boolean isSpace(byte b) {
    return b == ' ' || b == '\n' || b == '\r' || b == '\t';
  }

  @Override
  public boolean isMidFrame() {
    return state != State.BETWEEN && state != State.SKIPPING && state != State.STOPPED;
  }

  @Override
  public void endOfInput() {
    if (isMidFrame()) {
      state = State.BETWEEN;
      buffer.end();
    }
  }

  @Override
  public void writeTrailer(ByteBuf out) {
    out.writeByte('\n');
  }
}
