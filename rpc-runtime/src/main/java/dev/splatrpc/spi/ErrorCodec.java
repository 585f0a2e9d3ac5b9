package dev.splatrpc.spi;

import dev.splatrpc.codec.Codec;

/**
 * The base of a generated codec for an {@code @RpcError} exception, whose members are the error's
 * data.
 */
public abstract class ErrorCodec<E extends Exception> {
  private final Class<E> type;
  private final int code;
  private final Members read;
  private final Members written;

  /** Takes the exception's type, code and members. */
  protected ErrorCodec(Class<E> type, int code, Members members) {
    this(type, code, members, members);
  }

  /** Takes the type, code and members of an exception that reads some and writes others. */
  protected ErrorCodec(Class<E> type, int code, Members read, Members written) {
    this.type = type;
    this.code = code;
    this.read = read;
    this.written = written;
  }

  /** Reads every member and builds the exception. */
  protected abstract E readMembers(MemberReader in, String message) throws Exception;

  /** Writes every member. */
  protected abstract void writeMembers(MemberWriter out, E value) throws Exception;

  /** Returns the error's code. */
  public final int code() {
    return code;
  }

  /** Returns whether a failure is of this type. */
  public final boolean matches(Throwable failure) {
    return type.isInstance(failure);
  }

  /** Returns the codec of the data of an error that has this message. */
  public final Codec<Throwable> data(String message) {
    return new StructCodec<>(read, written) {
      @Override
      protected Throwable readMembers(MemberReader in) throws Exception {
        return ErrorCodec.this.readMembers(in, message);
      }

      @Override
      protected void writeMembers(MemberWriter out, Throwable value) throws Exception {
        ErrorCodec.this.writeMembers(out, type.cast(value));
      }
    };
  }
}
