package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.memory.Budget;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.thread.SystemClock;
import dev.splatrpc.internal.value.Limits;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Runs a framer over bytes that arrive in pieces. A frame comes back as its text, and a refusal as
 * its code.
 */
final class Frames implements FrameBuffer.Listener {
  private final List<String> found = new ArrayList<>();

  static List<String> of(Framer.Factory framing, Limits limits, byte[] bytes, int... cuts) {
    Frames frames = new Frames();
    feed(framing, limits, frames, bytes, cuts);
    return frames.found;
  }

  static void feed(
      Framer.Factory framing,
      Limits limits,
      FrameBuffer.Listener frames,
      byte[] bytes,
      int... cuts) {
    Framer framer =
        framing.create(
            new FrameBuffer(
                limits,
                new Budget(limits, SystemClock.INSTANCE, Runnable::run).open(() -> {}),
                frames));
    boolean open = true;
    for (int i = 0; open && i <= cuts.length; i++) {
      byte[] piece =
          Arrays.copyOfRange(
              bytes, i == 0 ? 0 : cuts[i - 1], i == cuts.length ? bytes.length : cuts[i]);
      open = framer.decode(Unpooled.wrappedBuffer(piece));
    }
    framer.endOfInput();
  }

  @Override
  public void frame(byte[] frame, Charge charge) {
    charge.release();
    found.add(new String(frame, ISO_8859_1));
  }

  @Override
  public void refused(byte[] prefix, RpcException error) {
    found.add(Integer.toString(error.code()));
  }
}
