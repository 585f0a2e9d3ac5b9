package dev.splatrpc.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Tree;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One JSON-RPC message, in no format. An id is a {@code String}, a {@code Number} or {@link
 * #NULL_ID}.
 */
public sealed interface Message {
  /** The id {@code null}, which unlike no id at all is answered. */
  Object NULL_ID = new Object();

  @Nullable Object id();

  /** Returns the arguments or the result. */
  default @Nullable Payload payload() {
    if (this instanceof Request request) {
      return request.params();
    }
    return this instanceof Result result ? result.value() : null;
  }

  /** Returns this message after checking its syntax. A limit is left for the call to meet. */
  default Message checked(Meter meter) {
    try {
      if (this instanceof Request request && request.params() != null) {
        request.params().check(meter);
      }
    } catch (RpcException e) {
      if (e.code() == RpcException.PARSE_ERROR) {
        throw e;
      }
    }
    return this;
  }

  /** A call. With no id it is a notification. */
  record Request(
      @Nullable Object id, String method, @Nullable Payload params, Map<String, String> metadata)
      implements Message {}

  /** A successful answer. */
  record Result(Object id, Payload value) implements Message {}

  /**
   * An error answer.
   *
   * @param whole the error as a peer sent it, if it says more than the other parts do
   */
  record Failure(
      Object id, int code, String message, @Nullable Payload data, @Nullable Payload whole)
      implements Message {
    public static final String NO_MESSAGE = "The peer sent an error with no message";

    public Failure(Object id, int code, String message, @Nullable Payload data) {
      this(id, code, message, data, null);
    }

    /** Makes the best of the parts that a peer sent, as a {@link Tree} holds them. */
    public static Failure of(
        Object id, @Nullable Object code, @Nullable Object message, @Nullable Payload data) {
      return new Failure(
          id,
          requireNonNullElse(codeOf(code), RpcException.INTERNAL_ERROR),
          message instanceof String text ? text : NO_MESSAGE,
          data);
    }

    /** Half a surrogate pair in a message must not cost the caller its error. */
    public String writableMessage() {
      return new String(message.getBytes(UTF_8), UTF_8);
    }

    /** Returns this error with the whole of what the peer sent, if that says more. */
    public Failure beside(@Nullable Payload sent) {
      return new Failure(id, code, message, data, sent);
    }

    /** Returns the code that a number or a numeric string stands for, if it fits an int. */
    public static @Nullable Integer codeOf(@Nullable Object sent) {
      try {
        if (sent instanceof Number number) {
          return number.doubleValue() == number.intValue() ? number.intValue() : null;
        }
        return sent instanceof String text ? Integer.valueOf(text.strip()) : null;
      } catch (NumberFormatException e) {
        return null;
      }
    }
  }

  /**
   * Something received that is none of the above. It is never sent.
   *
   * @param mayBeAnswer false if it has a {@code method}, and so its id is not one of ours
   */
  record Invalid(Object id, RpcException error, boolean mayBeAnswer) implements Message {
    /** Returns one that is well-formed, but no request. */
    public static Invalid request(Object id, String problem, boolean mayBeAnswer) {
      return new Invalid(
          id,
          new RpcException(RpcException.INVALID_REQUEST, "Invalid request: " + problem),
          mayBeAnswer);
    }
  }
}
