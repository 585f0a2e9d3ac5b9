package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A call failed. A handler may throw one to answer with its code, message and data; any other
 * exception that is not a declared {@code @RpcError} reaches the caller as a bare {@link
 * #INTERNAL_ERROR}.
 */
public class RpcException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message is not well-formed. */
  public static final int PARSE_ERROR = -32700;

  /** The message is not a request. */
  public static final int INVALID_REQUEST = -32600;

  /** No handler has that name. */
  public static final int METHOD_NOT_FOUND = -32601;

  /** The arguments do not bind; the data has a {@code reason}. */
  public static final int INVALID_PARAMS = -32602;

  /** The handler failed unexpectedly, or its result could not be written or read. */
  public static final int INTERNAL_ERROR = -32603;

  /** There is no room for the call just now. */
  public static final int OVERLOADED = -32050;

  /** The call's time ran out. */
  public static final int DEADLINE_EXCEEDED = -32051;

  /** The credentials are missing or wrong. */
  public static final int UNAUTHENTICATED = -32052;

  /** The caller may not make this call. */
  public static final int FORBIDDEN = -32053;

  /** A message is past a {@link Limit} on size or depth. */
  public static final int LIMIT_EXCEEDED = -32054;

  /** The peer could not be reached, or the connection was lost; see {@link #delivery}. */
  public static final int UNAVAILABLE = -32055;

  /** The call was cancelled. */
  public static final int CANCELLED = -32800;

  /** How far a failed call got. */
  public enum Delivery {
    /** No handler saw the call, so it is safe to make it again. */
    NOT_SENT,
    /** The call was sent and no answer came. It may have run. */
    OUTCOME_UNKNOWN,
    /** The peer answered. */
    ANSWERED
  }

  private final int code;
  private final transient @Nullable Object data;
  private final Delivery delivery;

  /** Creates an error with no data. */
  public RpcException(int code, String message) {
    this(code, message, null);
  }

  /** Creates an error whose data is a dynamic value: maps, lists, strings, numbers and so on. */
  public RpcException(int code, String message, @Nullable Object data) {
    this(code, message, data, Delivery.ANSWERED, null);
  }

  /** Creates an error with all its parts. The cause stays in this process. */
  public RpcException(
      int code,
      String message,
      @Nullable Object data,
      Delivery delivery,
      @Nullable Throwable cause) {
    super(requireNonNull(message, "message"), cause);
    this.code = code;
    this.data = data;
    this.delivery = delivery;
  }

  /** Returns the JSON-RPC error code, or the XML-RPC fault code. */
  public int code() {
    return code;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }

  /**
   * Returns the error's data, if any. From a peer, an object is a {@code Map} and an array a {@code
   * List}.
   */
  public @Nullable Object data() {
    return data;
  }

  /** Returns how far the call got. */
  public Delivery delivery() {
    return delivery;
  }

  /** Returns the class, the code and the message, which head a stack trace. */
  @Override
  @SuppressWarnings("OverrideThrowableToString") // The message is the wire's, so it has no code.
  public String toString() {
    return getClass().getName() + " (" + code + "): " + getMessage();
  }
}
