package dev.splatrpc.protobuf;

import com.google.gson.JsonParser;
import com.google.protobuf.Internal;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueWriter;

/**
 * Lets any generated message be a parameter, a result or a member, in protobuf's own JSON form.
 *
 * <pre><code>
 * &#64;RpcCodec(ProtobufCodec.class)
 * interface Greeter {
 *   &#64;RpcMethod
 *   HelloReply sayHello(HelloRequest request);
 * }
 * </code></pre>
 *
 * <p>A field or an enum value that the reader does not know is skipped, so either end can be
 * deployed first.
 */
public class ProtobufCodec<M extends Message> implements Codec<M> {
  private final Class<M> type;
  private final M empty;
  private final JsonFormat.Parser parser;
  private final JsonFormat.Printer printer;

  /**
   * Makes a codec where an {@code Any} may hold a message of the type's own file, or of one that it
   * imports.
   */
  public ProtobufCodec(Class<M> type) {
    this(
        type,
        JsonFormat.TypeRegistry.newBuilder()
            .add(Internal.getDefaultInstance(type).getDescriptorForType())
            .build());
  }

  /** For a subclass that lists the messages which an {@code Any} may hold. */
  protected ProtobufCodec(Class<M> type, JsonFormat.TypeRegistry packed) {
    this.type = type;
    empty = Internal.getDefaultInstance(type);
    parser = JsonFormat.parser().usingTypeRegistry(packed).ignoringUnknownFields();
    printer = JsonFormat.printer().usingTypeRegistry(packed).omittingInsignificantWhitespace();
  }

  @Override
  public final M read(ValueReader in) {
    Message.Builder message = empty.newBuilderForType();
    try {
      parser.merge(Codecs.JSON.read(in).toString(), message);
    } catch (InvalidProtocolBufferException e) {
      throw new CodecException(String.valueOf(e.getMessage()), e);
    }
    if (!message.isInitialized()) {
      throw new CodecException(
          "required fields are missing: " + message.getInitializationErrorString());
    }
    return type.cast(message.build());
  }

  @Override
  public final void write(ValueWriter out, M message) {
    try {
      Codecs.JSON.write(out, JsonParser.parseString(printer.print(message)));
    } catch (InvalidProtocolBufferException e) {
      throw new CodecException(String.valueOf(e.getMessage()), e);
    }
  }
}
