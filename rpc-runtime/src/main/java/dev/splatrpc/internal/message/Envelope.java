package dev.splatrpc.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader.Kind;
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

/** The members of one JSON-RPC 2.0 message. We write strictly, and read answers leniently. */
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
  private static final int MOST_MEMBERS = 64;

  private int seen;
  private @Nullable String problem;
  private boolean versioned;
  private @Nullable Object id;
  private @Nullable String method;
  private @Nullable Payload params;
  private @Nullable Payload result;
  private @Nullable Payload error;
  private @Nullable Payload metadata;

  private Envelope() {}

  static void write(EnvelopeWriter out, Message message) {
    out.beginMap();
    out.name(MEMBERS, JSONRPC);
    out.value("2.0");
    if (message instanceof Message.Request request) {
      writeId(out, request.id());
      out.name(MEMBERS, METHOD);
      out.value(request.method());
      if (!request.metadata().isEmpty()) {
        out.name(MEMBERS, META);
        METADATA.write(out, request.metadata());
      }
      if (request.params() != null) {
        out.name(MEMBERS, PARAMS);
        out.splice(request.params());
      }
    } else if (message instanceof Message.Result result) {
      writeId(out, result.id());
      out.name(MEMBERS, RESULT);
      out.splice(result.value());
    } else if (message instanceof Message.Failure failure) {
      writeId(out, failure.id());
      out.name(MEMBERS, ERROR);
      out.beginMap();
      out.name("code").value(failure.code());
      // Half a surrogate pair in a message must not cost the caller its error.
      out.name("message").value(new String(failure.message().getBytes(UTF_8), UTF_8));
      if (failure.data() != null) {
        out.name("data");
        out.splice(failure.data());
      }
      out.endMap();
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

  static Message read(EnvelopeReader in, Meter meter) {
    if (in.peek() != Kind.MAP) {
      String problem = Texts.describe(in.mismatch("an object"));
      in.skipValue();
      return invalid(Message.NULL_ID, problem, true);
    }
    Envelope envelope = new Envelope();
    in.beginMap();
    int member = -1;
    for (int count = 1;
        (member = in.nextName(MEMBERS, Math.max(member + 1, 0))) != AbstractReader.END;
        count++) {
      if (count > MOST_MEMBERS) {
        throw new RpcException(
            RpcException.INVALID_REQUEST,
            "Invalid request: a message has more than " + MOST_MEMBERS + " members");
      }
      envelope.readMember(in, member, meter);
    }
    return envelope.toMessage(meter);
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
      versioned = in.nextString().equals("2.0");
    } else if (member == ID && isId(kind)) {
      id = readId(in);
    } else if (member == METHOD && kind == Kind.STRING) {
      method = in.nextString();
    } else if (member == PARAMS && (kind == Kind.MAP || kind == Kind.LIST)) {
      params = in.defer();
    } else if (member == RESULT) {
      result = in.defer();
    } else if (member == ERROR && kind != Kind.NULL) {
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

  private Message toMessage(Meter meter) {
    Object replyTo = requireNonNullElse(id, Message.NULL_ID);
    if (problem == null && (seen & (1 << METHOD)) == 0) {
      if (error != null) {
        return failure(replyTo, error, meter);
      } else if (result != null) {
        return new Message.Result(replyTo, result);
      }
    }
    if (problem == null && method != null && versioned) {
      if (Slice.sizeOf(metadata) > Limits.METADATA_BYTES) {
        return new Message.Invalid(replyTo, Limits.metadataExceeded(), false);
      }
      try {
        Map<String, String> entries = metadata == null ? Map.of() : metadata.read(METADATA, meter);
        return new Message.Request(id, method, params, entries);
      } catch (CodecException e) {
        problem = "'meta' must map names to strings";
      }
    }
    if (params != null) {
      params.check(meter);
    }
    String fallback = method == null ? "'method' must be a string" : "'jsonrpc' must be \"2.0\"";
    return invalid(replyTo, requireNonNullElse(problem, fallback), (seen & (1 << METHOD)) == 0);
  }

  /** Reads an error object, or makes the best of what a careless server sent in its place. */
  private static Message failure(Object id, Payload error, Meter charged) {
    AbstractReader in = error.open(charged);
    if (in.peek() != Kind.MAP) {
      return Message.Failure.of(id, null, in.peek() == Kind.STRING ? in.nextString() : null, null);
    }
    Object code = null;
    Object message = null;
    Payload data = null;
    in.beginMap();
    for (String name = in.nextName(); name != null; name = in.nextName()) {
      if (name.equals("code") && in.peek() == Kind.NUMBER) {
        code = in.nextNumber();
      } else if (name.equals("message") && in.peek() == Kind.STRING) {
        message = in.nextString();
      } else {
        if (name.equals("data") && in.peek() != Kind.NULL) {
          // Built only if a call was waiting, since anyone can send an error.
          data = meter -> openData(error, meter);
        }
        in.skipValue();
      }
    }
    return Message.Failure.of(id, code, message, data);
  }

  private static AbstractReader openData(Payload error, Meter meter) {
    AbstractReader in = error.open(meter);
    Tree.Members members = (Tree.Members) requireNonNull(Tree.capture(in));
    return new Tree(members.get("data"), in.limits()).open(meter);
  }

  /** Returns a message after checking its syntax. A limit is left for the call itself to meet. */
  static Message checked(Message message, Meter meter) {
    try {
      if (message instanceof Message.Request request && request.params() != null) {
        request.params().check(meter);
      }
    } catch (RpcException e) {
      if (e.code() == RpcException.PARSE_ERROR) {
        throw e;
      }
    }
    return message;
  }

  /** Reads as much of a message as it can, to find whom an error is for. */
  static Message salvage(EnvelopeReader in, RpcException error) {
    Object id = Message.NULL_ID;
    boolean request = false;
    try {
      in.beginMap();
      String name;
      for (int count = 0; count < MOST_MEMBERS && (name = in.nextName()) != null; count++) {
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

  static @Nullable Payload payloadOf(Message message) {
    if (message instanceof Message.Request request) {
      return request.params();
    }
    return message instanceof Message.Result result ? result.value() : null;
  }

  static Message invalid(Object id, String problem, boolean mayBeAnswer) {
    return new Message.Invalid(
        id,
        new RpcException(RpcException.INVALID_REQUEST, "Invalid request: " + problem),
        mayBeAnswer);
  }
}
