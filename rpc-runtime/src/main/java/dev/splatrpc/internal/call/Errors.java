package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import dev.splatrpc.spi.ErrorCodec;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * The errors that a caller gets: those that are made on its own side, and those that a peer sent.
 */
public final class Errors {
  private static final Map<String, String> DRAINING = Map.of("reason", "draining");
  private static final Payload NO_DATA = new Tree(null, Limits.DEFAULTS);

  /** Causes can form a ring, so no more wrappers than this are taken off. */
  private static final int MAX_WRAPPERS = 32;

  /** Marks an error as a peer's answer, for a handler that lets it through to its own caller. */
  private static final class Received extends Exception {
    private static final long serialVersionUID = 1L;

    Received(String method) {
      super("in answer to " + Texts.quote(method), null, false, false);
    }
  }

  private Errors() {}

  public static RpcException draining() {
    return connectAgain("The server is shutting down");
  }

  /** Returns an error after which our clients send the call again, on a new connection. */
  public static RpcException connectAgain(String reason) {
    return new RpcException(RpcException.OVERLOADED, reason, DRAINING);
  }

  public static boolean isDraining(Message.Failure failure, Meter meter) {
    return failure.code() == RpcException.OVERLOADED
        && DRAINING.equals(plain(failure, "", meter, null).data());
  }

  public static RpcException unavailable(
      String reason, @Nullable Throwable cause, boolean mayHaveRun) {
    return local(RpcException.UNAVAILABLE, reason, null, cause, mayHaveRun);
  }

  public static RpcException notSent(RpcException error) {
    return new RpcException(
        error.code(),
        error.getMessage(),
        error.data(),
        RpcException.Delivery.NOT_SENT,
        error.getCause());
  }

  public static RpcException local(
      int code,
      String message,
      @Nullable Object data,
      @Nullable Throwable cause,
      boolean mayHaveRun) {
    return mayHaveRun
        ? new RpcException(
            code,
            message + " (outcome unknown)",
            data,
            RpcException.Delivery.OUTCOME_UNKNOWN,
            cause)
        : new RpcException(
            code, message + " (not sent)", data, RpcException.Delivery.NOT_SENT, cause);
  }

  /** Returns the error of a call whose answer came, and was refused on this side. */
  public static RpcException unreadable(RpcException why) {
    return local(
        why.code(), "The answer could not be read. " + why.getMessage(), why.data(), null, true);
  }

  /** Returns the error of a call that a peer has answered. */
  static RpcException answered(
      String method, int code, String message, @Nullable Object data, @Nullable Throwable cause) {
    RpcException error =
        new RpcException(code, message, data, RpcException.Delivery.ANSWERED, cause);
    error.addSuppressed(new Received(method));
    return error;
  }

  /**
   * Returns whether an error ended a call that this process made, and was not made by a handler.
   */
  static boolean isOfOwnCall(RpcException error) {
    return error.delivery() != RpcException.Delivery.ANSWERED
        || Arrays.stream(error.getSuppressed()).anyMatch(Received.class::isInstance);
  }

  /** Returns whether a call of this process's own ran out of time. */
  public static boolean isTimeout(Throwable failure) {
    return unwrap(failure) instanceof RpcException error
        && error.getClass() == RpcException.class
        && error.code() == RpcException.DEADLINE_EXCEEDED
        && isOfOwnCall(error);
  }

  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure;
    for (int i = 0; i < MAX_WRAPPERS && isWrapper(cause) && cause.getCause() != null; i++) {
      cause = cause.getCause();
    }
    return cause;
  }

  private static boolean isWrapper(Throwable failure) {
    return failure instanceof CompletionException || failure instanceof ExecutionException;
  }

  /**
   * Returns the exception for an error answer: a declared type if its code and data fit one. That
   * may have no place for some of what the peer said, so it also holds the plain error.
   */
  static Throwable decode(Message.Failure failure, MethodSignature<?> signature, Meter meter) {
    RuntimeException misfit = null;
    for (ErrorCodec<?> codec : signature.errors()) {
      if (codec.code() == failure.code()) {
        try {
          Throwable declared = dataOf(failure).read(codec.data(failure.message()), meter);
          // A factory or a Kotlin object may give one instance each time, which must not grow.
          if (Arrays.stream(declared.getSuppressed()).noneMatch(RpcException.class::isInstance)) {
            declared.addSuppressed(plain(failure, signature.method(), meter, null));
          }
          return declared;
        } catch (RuntimeException e) {
          misfit = e;
        }
      }
    }
    return plain(failure, signature.method(), meter, misfit);
  }

  /** Its cause says why the data did not fit a declared error, or could not be read at all. */
  private static RpcException plain(
      Message.Failure failure, String method, Meter meter, @Nullable Throwable misfit) {
    Object data = null;
    Throwable cause = misfit;
    try {
      data = dataOf(failure).read(Codecs.nullable(Codecs.OBJECT), meter);
    } catch (CodecException | RpcException unreadable) {
      cause = unreadable;
    }
    return answered(method, failure.code(), failure.message(), data, cause);
  }

  private static Payload dataOf(Message.Failure failure) {
    return requireNonNullElse(failure.data(), NO_DATA);
  }

  /**
   * Throws a declared error, checked or not. The generated method that it passes through declares
   * it.
   */
  @SuppressWarnings("unchecked")
  public static <E extends Throwable> RuntimeException rethrow(Throwable failure) throws E {
    throw (E) failure;
  }
}
