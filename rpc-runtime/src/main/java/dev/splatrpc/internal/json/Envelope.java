package dev.splatrpc.internal.json;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader.Kind;
import dev.splatrpc.internal.message.EnvelopeReader;
import dev.splatrpc.internal.message.EnvelopeWriter;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of one JSON-RPC message. We write strictly, and read answers leniently. */
final class Envelope {
  private static final Names MEMBERS =
      new Names(List.of("jsonrpc", "id", "method", "params", "result", "error", "meta"));
  private static final int JSONRPC = 0;
  private static final int ID = 1;
  private static final int METHOD = 2;
  private static final int PARAMS = 3;
  private static final int RESULT = 4;
  private static final int ERROR = 5;
  private static final int META = 6;
  private static final Codec<Map<String, String>> METADATA = Codecs.map(Codecs.STRING);

  /** An envelope has seven members of its own, and some peers add a few. */
  private static final int MAX_MEMBERS = 64;

  private int seen;
  private @Nullable String problem;
  private @Nullable String version;
  private @Nullable Object id;
  private @Nullable String method;
  private @Nullable Payload params;
  private @Nullable Payload result;
  private @Nullable Payload error;
  private @Nullable Payload metadata;

  private boolean errorIsFlag;

  private Envelope() {}

  static void write(EnvelopeWriter out, Message message, JsonRpcVersions versions) {
    // Version 1.0 has no "jsonrpc", and all its other members are always there.
    boolean old = versions == JsonRpcVersions.PREFER_1;
    out.beginMap();
    if (!old) {
      out.name(MEMBERS, JSONRPC);
      out.value("2.0");
    }
    writeId(out, old ? requireNonNullElse(message.id(), Message.NULL_ID) : message.id());
    if (message instanceof Message.Request request) {
      writeCall(out, request, old);
    } else if (message instanceof Message.Result result) {
      out.name(MEMBERS, RESULT);
      out.splice(result.value());
    } else if (message instanceof Message.Failure failure) {
      writeError(out, failure);
    }
    if (old && !(message instanceof Message.Request)) {
      out.name(MEMBERS, message instanceof Message.Result ? ERROR : RESULT);
      out.nullValue();
    }
    out.endMap();
  }

  private static void writeCall(EnvelopeWriter out, Message.Request request, boolean old) {
    out.name(MEMBERS, METHOD);
    out.value(request.method());
    if (!request.metadata().isEmpty()) {
      out.name(MEMBERS, META);
      METADATA.write(out, request.metadata());
    }
    Payload params = request.params();
    if (old && requireNonNull(params).open().peek() != Kind.LIST) {
      throw new RpcException(
          RpcException.INVALID_PARAMS,
          "JSON-RPC 1.0 passes arguments only by position, which cannot express this call of "
              + Texts.quote(request.method()));
    } else if (params != null) {
      out.name(MEMBERS, PARAMS);
      out.splice(params);
    }
  }

  private static void writeError(EnvelopeWriter out, Message.Failure failure) {
    out.name(MEMBERS, ERROR);
    out.beginMap();
    out.name("code").value(failure.code());
    out.name("message").value(failure.writableMessage());
    if (failure.data() != null) {
      out.name("data");
      out.splice(failure.data());
    }
    out.endMap();
  }

  private static void writeId(EnvelopeWriter out, @Nullable Object id) {
    if (id == null) {
      return;
    }
    out.name(MEMBERS, ID);
    if (id instanceof Number number) {
      out.literal(number);
    } else if (id instanceof String text) {
      out.value(text);
    } else {
      out.nullValue();
    }
  }

  static Envelope read(EnvelopeReader in, Meter meter) {
    Envelope envelope = new Envelope();
    if (in.peek() != Kind.MAP) {
      envelope.problem = Texts.describe(in.mismatch("an object"));
      in.skipValue();
      return envelope;
    }
    in.beginMap();
    int member = -1;
    for (int count = 1;
        (member = in.nextName(MEMBERS, Math.max(member + 1, 0))) != AbstractReader.END;
        count++) {
      if (count > MAX_MEMBERS) {
        throw new RpcException(
            RpcException.INVALID_REQUEST,
            "Invalid request: a message has more than " + MAX_MEMBERS + " members");
      }
      envelope.readMember(in, member, meter);
    }
    return envelope;
  }

  private void readMember(EnvelopeReader in, int member, Meter meter) {
    if (member >= 0) {
      if ((seen & (1 << member)) != 0) {
        problem = "the member '" + MEMBERS.text(member) + "' is repeated";
      }
      seen |= 1 << member;
    }
    Kind kind = in.peek();
    if (member == JSONRPC && kind == Kind.STRING) {
      version = in.nextString();
    } else if (member == ID && isId(kind)) {
      id = readId(in);
    } else if (member == METHOD && kind == Kind.STRING) {
      method = in.nextString();
    } else if (member == PARAMS && (kind == Kind.MAP || kind == Kind.LIST)) {
      params = in.defer();
    } else if (member == RESULT) {
      result = in.defer();
    } else if (member == ERROR && kind != Kind.NULL) {
      errorIsFlag = kind == Kind.BOOLEAN;
      error = in.defer();
    } else if (member == META && kind == Kind.MAP) {
      metadata = in.defer();
    } else {
      if (member == ID) {
        problem = "'id' must be a string, a number or null";
      } else if (member == PARAMS && kind != Kind.NULL) {
        problem = "'params' must be an array or an object";
      }
      in.defer().check(meter);
    }
  }

  /** Returns whether this has a method, and so is no answer. */
  boolean isRequest() {
    return (seen & (1 << METHOD)) != 0;
  }

  /** Returns whether this has an id or a version, as the error page of a gateway has not. */
  boolean isLabelled() {
    return (seen & (1 << JSONRPC | 1 << ID)) != 0;
  }

  /** Returns whether this is in the form of 1.0, which some peers label and most do not. */
  boolean isOld() {
    return (seen & (1 << JSONRPC)) == 0 || "1.0".equals(version);
  }

  Message toMessage(JsonRpcVersions versions, Meter meter) {
    Object replyTo = requireNonNullElse(id, Message.NULL_ID);
    if (problem == null && !isRequest()) {
      // Some servers put "error": false beside a result.
      if (error != null && !(errorIsFlag && result != null && !error.open().nextBoolean())) {
        return ErrorMember.read(replyTo, error, meter);
      } else if (result != null) {
        return new Message.Result(replyTo, result);
      }
    }
    boolean old = versions != JsonRpcVersions.ONLY_2 && isOld();
    if (problem == null && method != null && (old || "2.0".equals(version))) {
      if (Slice.sizeOf(metadata) > Limits.METADATA_BYTES) {
        return new Message.Invalid(replyTo, Limits.metadataExceeded(), false);
      }
      try {
        Map<String, String> entries = metadata == null ? Map.of() : metadata.read(METADATA, meter);
        return new Message.Request(
            old && replyTo.equals(Message.NULL_ID) ? null : id, method, params, entries);
      } catch (CodecException e) {
        problem = "'meta' must map names to strings";
      }
    }
    if (params != null) {
      params.check(meter);
    }
    String fallback = method == null ? "'method' must be a string" : "'jsonrpc' must be \"2.0\"";
    return Message.Invalid.request(replyTo, requireNonNullElse(problem, fallback), !isRequest());
  }

  /** Reads as much of a message as it can, to find whom an error is for. */
  static Message salvage(EnvelopeReader in, RpcException error) {
    Object id = Message.NULL_ID;
    boolean request = false;
    try {
      in.beginMap();
      String name;
      for (int count = 0; count < MAX_MEMBERS && (name = in.nextName()) != null; count++) {
        request |= name.equals("method") || name.equals("params");
        if (name.equals("id") && isId(in.peek())) {
          id = readId(in);
        } else {
          in.defer();
        }
      }
    } catch (RpcException | CodecException cutShort) {
      // What was found before the cut is all there is.
    }
    return new Message.Invalid(id, error, !request);
  }

  private static boolean isId(Kind kind) {
    return kind == Kind.NUMBER || kind == Kind.STRING || kind == Kind.NULL;
  }

  private static Object readId(AbstractReader in) {
    return in.peek() == Kind.NUMBER
        ? in.nextLiteral()
        : requireNonNullElse(Tree.capture(in), Message.NULL_ID);
  }
}
