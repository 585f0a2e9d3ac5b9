package dev.splatrpc.internal.websocket;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameEncoder;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.io.ByteArrayOutputStream;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FrameSplitterTest {
  @Test
  void aMaskedFrameOfAnySizePassesInFragmentsAsItsBytesCome() {
    Random random = new Random(1);
    EmbeddedChannel client = new EmbeddedChannel(new WebSocket13FrameEncoder(true));
    EmbeddedChannel server =
        new EmbeddedChannel(
            new FrameSplitter(),
            new WebSocket13FrameDecoder(true, false, FrameSplitter.FRAGMENT_BYTES));
    for (int size : new int[] {0, 1, 125, 126, 65_535, 65_536, 1_000_003}) {
      byte[] sent = new byte[size];
      random.nextBytes(sent);
      client.writeOutbound(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(sent)));
      ByteBuf wire = client.readOutbound();
      while (wire.isReadable()) {
        server.writeInbound(
            wire.readRetainedSlice(
                Math.min(
                    wire.readableBytes(), 1 + random.nextInt(random.nextBoolean() ? 7 : 200_000))));
      }
      wire.release();

      ByteArrayOutputStream received = new ByteArrayOutputStream();
      for (boolean last = false; !last; ) {
        WebSocketFrame fragment = server.readInbound();
        received.writeBytes(ByteBufUtil.getBytes(fragment.content()));
        last = fragment.isFinalFragment();
        fragment.release();
      }
      assertThat(received.toByteArray()).isEqualTo(sent);
    }
  }
}
