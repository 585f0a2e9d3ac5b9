package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.thread.Log;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import dev.splatrpc.spi.ErrorCodec;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Errors as they cross the wire, and those that are made on this side of it. */
final class Errors {
  private static final Map<String, String> DRAINING = Map.of("reason", "draining");

  private Errors() {}

  static RpcException draining() {
    return new RpcException(RpcException.OVERLOADED, "The server is shutting down", DRAINING);
  }

  static boolean isDraining(Message.Failure failure) {
    return failure.code() == RpcException.OVERLOADED && DRAINING.equals(dataOf(failure));
  }

  static RpcException unavailable(String reason, @Nullable Throwable cause, boolean mayHaveRun) {
    return local(RpcException.UNAVAILABLE, reason, null, cause, mayHaveRun);
  }

  static RpcException notSent(RpcException error) {
    return new RpcException(
        error.code(),
        error.getMessage(),
        error.data(),
        RpcException.Delivery.NOT_SENT,
        error.getCause());
  }

  static RpcException local(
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

  static Throwable unwrap(Throwable failure) {
    Throwable cause = failure;
    while ((cause instanceof CompletionException || cause instanceof ExecutionException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause;
  }

  /** Returns the answer for a failure. Nothing of an unexpected one is sent; it is logged. */
  static Message.Failure encode(
      Object id, Throwable thrown, String method, List<ErrorCodec<?>> declared, Format format) {
    Throwable failure = unwrap(thrown);
    try {
      for (ErrorCodec<?> codec : declared) {
        if (codec.matches(failure)) {
          String message = requireNonNullElse(failure.getMessage(), "");
          return new Message.Failure(
              id, codec.code(), message, format.payload(codec.data(message), failure));
        }
      }
      if (failure instanceof RpcException error) {
        // A failed call of the handler's own would tell of the hosts behind this one.
        boolean leaks =
            error.code() == RpcException.UNAVAILABLE
                && error.delivery() != RpcException.Delivery.ANSWERED;
        return leaks
            ? new Message.Failure(
                id, error.code(), "A service behind this one is unavailable", null)
            : format.failure(id, error);
      } else if (failure instanceof CancellationException) {
        return new Message.Failure(id, RpcException.CANCELLED, "Cancelled", null);
      }
    } catch (RuntimeException unwritable) {
      Log.warn(
          "The data of an error from " + Texts.quote(method) + " could not be written", unwritable);
    }
    Log.warn("The handler of " + Texts.quote(method) + " failed", failure);
    return new Message.Failure(id, RpcException.INTERNAL_ERROR, "Internal error", null);
  }

  /** Returns the exception for an error answer: a declared type if its code and data fit one. */
  static Throwable decode(Message.Failure failure, List<ErrorCodec<?>> declared) {
    RuntimeException misfit = null;
    for (ErrorCodec<?> codec : declared) {
      if (codec.code() == failure.code()) {
        try {
          return requireNonNullElse(failure.data(), new Tree(new Tree.Members(), Limits.DEFAULTS))
              .read(codec.data(failure.message()), Meter.NONE);
        } catch (RuntimeException e) {
          misfit = e;
        }
      }
    }
    return new RpcException(
        failure.code(), failure.message(), dataOf(failure), RpcException.Delivery.ANSWERED, misfit);
  }

  private static @Nullable Object dataOf(Message.Failure failure) {
    try {
      return failure.data() == null
          ? null
          : failure.data().read(Codecs.nullable(Codecs.OBJECT), Meter.NONE);
    } catch (CodecException | RpcException unreadable) {
      return null;
    }
  }

  /**
   * Throws a declared error, checked or not. The generated method that it passes through declares
   * it.
   */
  @SuppressWarnings("unchecked")
  static <E extends Throwable> RuntimeException rethrow(Throwable failure) throws E {
    throw (E) failure;
  }
}
