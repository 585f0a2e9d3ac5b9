package dev.splatrpc.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.splatrpc.Framing;
import dev.splatrpc.Limit;
import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.http.Bodies;
import dev.splatrpc.internal.http.HttpParsers;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.memory.Charge;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.FrameBuffer;
import dev.splatrpc.internal.message.Framer;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.msgpack.CompactFormat;
import dev.splatrpc.internal.msgpack.LengthFramer;
import dev.splatrpc.internal.net.NetParsers;
import dev.splatrpc.internal.tls.TlsParsers;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.websocket.FrameSplitter;
import dev.splatrpc.internal.xmlrpc.XmlRpcFormat;
import dev.splatrpc.processor.read.compiler.ProcessorParsers;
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
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Jazzer's target. Whatever the bytes, framing does not depend on how they are cut, and a parser
 * throws only what it promises. A record of version 2 reads as the map that it stands for. {@code
 * -Dfuzz.parser} picks one parser; by default, all get each input.
 */
public final class Fuzzer {
  private static final Limits LIMITS = Limits.DEFAULTS.with(Limit.MESSAGE_BYTES, 2048);

  private static final Format PLAIN = new CompactFormat(Limits.DEFAULTS);
  private static final Codec<Fuzzed.Node> NODE =
      ((MethodSignature<Fuzzed.Node>) FuzzedWire.ECHO).result();

  /** What a lone frame of version 2 may refer to: [a, b, c, d, e], [f] and [e, x, a]. */
  static final String DEFINITIONS =
      "8000000b95a161a162a163a164a165" + "8000000391a166" + "8000000793a165a178a161";

  private static final Map<String, Consumer<byte[]>> PARSERS =
      Map.ofEntries(
          Map.entry("framers", Fuzzer::frame),
          Map.entry("json", bytes -> read(new JsonFormat(LIMITS), bytes)),
          Map.entry("splat2-frame", Fuzzer::readAfterDefinitions),
          Map.entry("splat2-stream", Fuzzer::readConnection),
          Map.entry("splat2-twins", Fuzzer::compareTwins),
          Map.entry(
              "xmlrpc",
              bytes -> read(new XmlRpcFormat(LIMITS, true, true, true, ZoneOffset.UTC), bytes)),
          Map.entry("websocket", Fuzzer::split),
          Map.entry("bodies", Fuzzer::decodeBody),
          Map.entry("http-request", HttpParsers::request),
          Map.entry("http-response", HttpParsers::responseHeaders),
          Map.entry("first-bytes", NetParsers::firstBytes),
          Map.entry("uri", NetParsers::uri),
          Map.entry("key-file", TlsParsers::keyFile),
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

  private static void readAfterDefinitions(byte[] bytes) {
    CompactFormat.Session session = new CompactFormat(LIMITS).newSession();
    if (!Frames.of(session.framing(), LIMITS, HexFormat.of().parseHex(DEFINITIONS)).isEmpty()) {
      throw new AssertionError("the definitions were not taken");
    }
    read(session.format(), bytes);
    if (bytes.length <= LIMITS.get(Limit.MESSAGE_BYTES)) {
      describe(session.format().decode(bytes, Meter.NONE));
    }
  }

  /** Definitions are not frames, so only what the frames mean shows that they were cut well. */
  private static void readConnection(byte[] bytes) {
    if (!received(LIMITS, bytes)
        .equals(received(LIMITS, bytes, bytes.length / 3, bytes.length / 2))) {
      throw new AssertionError("the messages depend on the cuts");
    }
  }

  private static void compareTwins(byte[] choices) {
    Twins twins = new Twins(choices);
    byte[] stream = twins.stream();
    List<List<Object>> expected = twins.frames.stream().map(Fuzzer::describe).toList();
    List<Object> found = received(Limits.DEFAULTS, stream, stream.length / 3);
    if (!found.equals(expected)) {
      throw new AssertionError(
          HexFormat.of().formatHex(stream) + " reads as " + found + " and not as " + expected);
    }
  }

  /** Returns each frame of a connection of version 2 as it is read, or the code that refused it. */
  private static List<Object> received(Limits limits, byte[] bytes, int... cuts) {
    CompactFormat.Session session = new CompactFormat(limits).newSession();
    List<Object> found = new ArrayList<>();
    Frames.feed(
        session.framing(),
        limits,
        new FrameBuffer.Listener() {
          @Override
          public void frame(byte[] frame, Charge charge) {
            charge.release();
            found.add(describe(session.format().decode(frame, Meter.NONE)));
          }

          @Override
          public void refused(byte[] prefix, RpcException error) {
            session.format().reject(prefix, error);
            found.add(error.code());
          }
        },
        bytes,
        cuts);
    return found;
  }

  /** Returns all that a receiver can learn from a frame, in a form that can be compared. */
  private static List<Object> describe(Frame frame) {
    List<Object> parts = new ArrayList<>(List.of(frame.batch()));
    for (Message message : frame.messages()) {
      parts.add(message.getClass().getSimpleName());
      parts.add(message.id());
      Payload payload = message.payload();
      if (message instanceof Message.Request request) {
        parts.addAll(List.of(request.method(), request.metadata()));
      } else if (message instanceof Message.Failure failure) {
        parts.addAll(List.of(failure.code(), failure.message()));
        payload = failure.data();
      } else if (message instanceof Message.Invalid invalid) {
        parts.add(invalid.error().code());
      }
      if (payload != null) {
        parts.add(readings(payload));
      }
    }
    return parts;
  }

  /** Reads a value untyped, typed and skipped. */
  private static List<Object> readings(Payload payload) {
    List<Object> found = Arrays.asList("refused", "refused", "refused");
    mayRefuse(() -> found.set(0, untyped(payload)));
    mayRefuse(() -> found.set(1, payload.read(NODE, Meter.NONE)));
    mayRefuse(
        () -> {
          payload.check(Meter.NONE);
          found.set(2, "skipped");
        });

    return found;
  }

  /** Returns a value as text, since byte arrays within it would never be equal. */
  private static String untyped(Payload payload) {
    Slice again = (Slice) PLAIN.payload(Codecs.OBJECT, payload.read(Codecs.OBJECT, Meter.NONE));
    return new String(again.bytes, again.offset, again.length, ISO_8859_1);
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
