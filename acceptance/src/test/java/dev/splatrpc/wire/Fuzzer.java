package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.splatrpc.Framing;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.http.Bodies;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.msgpack.LengthFramer;
import dev.splatrpc.internal.msgpack.PackFormat;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.websocket.FrameSplitter;
import dev.splatrpc.internal.xmlrpc.XmlRpcFormat;
import dev.splatrpc.processor.read.ProcessorParsers;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Jazzer's target. Whatever the bytes, framing does not depend on how they are cut, and a parser
 * throws only what it promises. {@code -Dfuzz.parser} picks one parser; by default, all get each
 * input.
 */
public final class Fuzzer {
  private static final Limits LIMITS = Limits.DEFAULTS.with(Limit.MESSAGE_BYTES, 2048);

  private static final Map<String, Consumer<byte[]>> PARSERS =
      Map.ofEntries(
          Map.entry("framers", Fuzzer::frame),
          Map.entry("json", bytes -> read(new JsonFormat(LIMITS), bytes)),
          Map.entry("msgpack", bytes -> read(new PackFormat(LIMITS), bytes)),
          Map.entry(
              "xmlrpc",
              bytes -> read(new XmlRpcFormat(LIMITS, true, true, true, ZoneOffset.UTC), bytes)),
          Map.entry("websocket", Fuzzer::split),
          Map.entry("bodies", Fuzzer::decodeBody),
          Map.entry("contract", ProcessorParsers::contract),
          Map.entry("javadoc", ProcessorParsers::javadoc),
          Map.entry("classfile", ProcessorParsers::classFile),
          Map.entry("kotlin", ProcessorParsers::kotlinMetadata));

  private static final List<Consumer<byte[]>> CHOSEN =
      System.getProperty("fuzz.parser", "").isEmpty()
          ? List.copyOf(new TreeMap<>(PARSERS).values())
          : List.of(PARSERS.get(System.getProperty("fuzz.parser")));

  private Fuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    CHOSEN.forEach(parser -> parser.accept(bytes));
  }

  private static void frame(byte[] bytes) {
    for (Framer.Factory framing :
        List.<Framer.Factory>of(
            JsonFormat.framer(Framing.NEWLINE),
            JsonFormat.framer(Framing.CONTENT_LENGTH),
            LengthFramer::new)) {
      if (!Frames.of(framing, LIMITS, bytes)
          .equals(Frames.of(framing, LIMITS, bytes, bytes.length / 3, bytes.length / 2))) {
        throw new AssertionError("the frames depend on the cuts");
      }
    }
  }

  private static void read(Format format, byte[] bytes) {
    if (bytes.length > LIMITS.get(Limit.MESSAGE_BYTES)) {
      return;
    }
    format.reject(bytes, new RpcException(1, ""));
    format.decodeReply(bytes, Frame.of(new Message.Request(1L, "f", null, Map.of())), Meter.NONE);
    for (Message message : format.decode(bytes, Meter.NONE).messages()) {
      if (message instanceof Message.Request request && request.params() != null) {
        mayRefuse(() -> request.params().read(Codecs.OBJECT, Meter.NONE));
      }
    }
  }

  /** Whatever messages Netty's decoder finds by itself, it finds behind the splitter too. */
  private static void split(byte[] bytes) {
    List<String> direct = webSocketMessages(bytes, bytes.length);
    List<String> split = webSocketMessages(bytes, bytes.length / 3, new FrameSplitter());
    if (split.size() < direct.size() || !split.subList(0, direct.size()).equals(direct)) {
      throw new AssertionError("splitting changes the messages");
    }
  }

  private static List<String> webSocketMessages(byte[] bytes, int cut, ChannelHandler... before) {
    EmbeddedChannel channel = new EmbeddedChannel(before);
    channel
        .pipeline()
        .addLast(
            new WebSocket13FrameDecoder(
                WebSocketDecoderConfig.newBuilder()
                    .allowMaskMismatch(true)
                    .closeOnProtocolViolation(false)
                    .build()));
    try {
      channel.writeInbound(
          Unpooled.copiedBuffer(bytes, 0, cut),
          Unpooled.copiedBuffer(bytes, cut, bytes.length - cut));
    } catch (DecoderException refused) {
      // The messages before the fault still count.
    }
    List<String> messages = new ArrayList<>();
    StringBuilder data = new StringBuilder();
    for (WebSocketFrame frame = channel.readInbound();
        frame != null;
        frame = channel.readInbound()) {
      boolean isData =
          frame instanceof TextWebSocketFrame
              || frame instanceof BinaryWebSocketFrame
              || frame instanceof ContinuationWebSocketFrame;
      StringBuilder text =
          (isData ? data : new StringBuilder("control "))
              .append(frame.content().toString(ISO_8859_1));
      if (frame.isFinalFragment()) {
        messages.add(text.toString());
        text.setLength(0);
      }
      frame.release();
    }
    channel.close();
    return messages;
  }

  private static void decodeBody(byte[] bytes) {
    mayRefuse(
        () ->
            Bodies.decode(bytes, bytes.length % 4 == 0 ? "gzip" : null, null, LIMITS, Meter.NONE));
  }

  private static void mayRefuse(Runnable parse) {
    try {
      parse.run();
    } catch (RpcException | CodecException refused) {
      // A refusal is a right answer.
    }
  }
}
