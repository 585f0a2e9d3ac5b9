package dev.splatrpc.internal.message;

import dev.splatrpc.RpcException;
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

  /** A call. With no id it is a notification. */
  record Request(
      @Nullable Object id, String method, @Nullable Payload params, Map<String, String> metadata)
      implements Message {}

  /** A successful answer. */
  record Result(Object id, Payload value) implements Message {}

  /** An error answer. */
  record Failure(Object id, int code, String message, @Nullable Payload data) implements Message {
    /** Makes the best of the parts that a peer sent, as a {@link Tree} holds them. */
    public static Failure of(
        Object id, @Nullable Object code, @Nullable Object message, @Nullable Payload data) {
      return new Failure(
          id,
          code instanceof Number number ? number.intValue() : RpcException.INTERNAL_ERROR,
          message instanceof String text ? text : "The peer sent an error with no message",
          data);
    }
  }

  /**
   * Something received that is none of the above. It is never sent.
   *
   * @param mayBeAnswer false if it has a {@code method}, and so its id is not one of ours
   */
  record Invalid(Object id, RpcException error, boolean mayBeAnswer) implements Message {}
}
