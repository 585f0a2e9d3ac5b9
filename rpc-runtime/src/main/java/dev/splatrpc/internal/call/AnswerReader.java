package dev.splatrpc.internal.call;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.connection.Refusal;
import dev.splatrpc.internal.message.Ambiguous;
import dev.splatrpc.internal.message.Message;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.StreamScope;
import dev.splatrpc.internal.value.Texts;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the answer to a call, or to a stream's pull, into a value or an exception. */
public record AnswerReader(MethodSignature<?> signature, StreamScope streams, Meter meter) {
  /**
   * Returns the result, or throws the error. What the peer said beside the error's code, message
   * and data becomes the data of a suppressed exception. Even a declared error has room for that,
   * and no log prints it.
   *
   * @param refusal what the transport said beside the answer, unless that all is well
   */
  public <T> T read(Message answer, Codec<T> result, @Nullable Refusal refusal) {
    try {
      return read(answer, result);
    } catch (Throwable error) {
      // A declared error may have one instance for all calls, which must not grow.
      if (error.getSuppressed().length <= 1) {
        addRemarks(error, answer, refusal);
      }
      throw error;
    }
  }

  private void addRemarks(Throwable error, Message answer, @Nullable Refusal refusal) {
    if (refusal != null) {
      error.addSuppressed(
          new RpcException(refusal.code(), "It came with " + refusal.status(), refusal.data()));
    }
    if (answer instanceof Message.Failure failure && failure.whole() != null) {
      try {
        error.addSuppressed(
            new RpcException(
                failure.code(),
                "It came with more members; data() has them all",
                failure.whole().read(Codecs.OBJECT, meter)));
      } catch (CodecException | RpcException unreadable) {
        error.addSuppressed(unreadable);
      }
    }
  }

  /** Returns the result, or throws the error, even a checked one. */
  public <T> T read(Message answer, Codec<T> result) {
    if (answer instanceof Message.Failure failure) {
      throw Errors.<RuntimeException>rethrow(Errors.decode(failure, signature, meter));
    } else if (answer instanceof Message.Invalid invalid) {
      throw Errors.unreadable(invalid.error());
    }
    Payload value = ((Message.Result) answer).value();
    try {
      return read(value.open(meter), result);
    } catch (RpcException e) {
      if (!Errors.isOfOwnCall(e)) {
        throw Errors.unreadable(e);
      } else if (value instanceof Ambiguous ambiguous) {
        return readInstead(ambiguous.otherwise(), result, e);
      }
      throw e;
    }
  }

  /** If neither reading of a result fits, the likelier one says why. */
  private <T> T readInstead(Message other, Codec<T> result, RpcException misfit) {
    try {
      return read(other, result);
    } catch (RpcException e) {
      if (other instanceof Message.Failure) {
        throw e;
      }
      misfit.addSuppressed(e);
      throw misfit;
    }
  }

  private <T> T read(AbstractReader in, Codec<T> result) {
    in.streams = streams;
    try {
      T value = in.next(result);
      in.finish();
      return value;
    } catch (RpcException e) {
      throw e;
    } catch (RuntimeException e) {
      String path = "result" + in.pathOf(e, 0);
      throw Errors.answered(
          signature.method(),
          RpcException.INTERNAL_ERROR,
          signature.method()
              + "() answered with an invalid value for '"
              + path
              + "': "
              + Texts.describe(e),
          Map.of("reason", "invalid", "path", path),
          e);
    }
  }
}
