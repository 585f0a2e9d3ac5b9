package dev.splatrpc.internal.json;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.ValueReader.Kind;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Reads the {@code error} of an answer, whatever its shape. What a code, a message and data cannot
 * hold is kept all the same: the whole error becomes the data or, if it has its own, goes beside
 * it.
 */
final class ErrorMember {
  private static final int MAX_SUMMARY_CHARS = 300;

  private final StringJoiner summary = new StringJoiner(", ");
  private @Nullable Integer code;
  private @Nullable String message;
  private boolean hasData;
  private boolean oddCode;
  private boolean oddMembers;

  private ErrorMember() {}

  static Message.Failure read(Object id, Payload error, Meter meter) {
    AbstractReader in = error.open(meter);
    if (in.peek() == Kind.STRING) {
      return Message.Failure.of(id, null, in.nextString(), null);
    }
    ErrorMember parts = new ErrorMember();
    if (in.peek() == Kind.MAP) {
      in.beginMap();
      for (String name = in.nextName(); name != null; name = in.nextName()) {
        parts.readMember(name, in);
      }
    } else {
      parts.keep("error", scalar(in));
    }
    return parts.toFailure(id, error);
  }

  private void readMember(String name, AbstractReader in) {
    if (in.peek() == Kind.NULL) {
      in.nextNull();
    } else if (name.equals("data")) {
      hasData = true;
      in.skipValue();
    } else if (name.equals("message") && in.peek() == Kind.STRING) {
      message = in.nextString();
    } else if (name.equals("code")) {
      Object sent = scalar(in);
      code = Message.Failure.codeOf(sent);
      oddCode = code == null;
      if (oddCode) {
        keep(name, sent);
      }
    } else {
      keep(name, scalar(in));
    }
  }

  /** Returns the next value, or skips it if it is no scalar. */
  private static @Nullable Object scalar(AbstractReader in) {
    Kind kind = in.peek();
    if (kind == Kind.STRING || kind == Kind.NUMBER || kind == Kind.BOOLEAN) {
      return Tree.capture(in);
    }
    in.skipValue();
    return null;
  }

  private void keep(String name, @Nullable Object scalar) {
    oddMembers = true;
    if (scalar != null && summary.length() < MAX_SUMMARY_CHARS) {
      summary.add(Texts.clip(name, 40) + ": " + Texts.clip(scalar.toString(), MAX_SUMMARY_CHARS));
    }
  }

  private Message.Failure toFailure(Object id, Payload error) {
    int number = code != null ? code : RpcException.INTERNAL_ERROR;
    String text =
        message != null
            ? message
            : summary.length() > 0 ? summary.toString() : Message.Failure.NO_MESSAGE;
    if (!hasData || oddCode) {
      return new Message.Failure(id, number, text, oddMembers ? error : null);
    }
    // Built only if a call was waiting, since anyone can send an error.
    return new Message.Failure(
        id, number, text, meter -> openData(error, meter), oddMembers ? error : null);
  }

  private static AbstractReader openData(Payload error, Meter meter) {
    AbstractReader in = error.open(meter);
    Tree.Members members = (Tree.Members) requireNonNull(Tree.capture(in));
    return new Tree(members.get("data"), in.limits()).open(meter);
  }
}
