package dev.splatrpc.internal.connection;

import dev.splatrpc.RpcException;
import java.io.IOException;
import java.util.Map;

/** A transport's own answer, in place of the one that was asked for, such as a status code. */
public final class Refusal extends IOException {
  private static final long serialVersionUID = 1L;

  /** The {@link #retryAfter} of a refusal that does not invite another try. */
  public static final long NEVER = -1;

  private final String status;
  private final int code;
  private final transient Map<String, Object> data;
  private final long retryAfter;
  private final boolean unwell;

  public Refusal(
      String status,
      String detail,
      int code,
      Map<String, Object> data,
      long retryAfter,
      boolean unwell) {
    super(status + " " + detail);
    this.status = status;
    this.code = code;
    this.data = data;
    this.retryAfter = retryAfter;
    this.unwell = unwell;
  }

  /** Returns the answer in the transport's own words. */
  public String status() {
    return status;
  }

  /** Returns the code of the error that a caller gets. */
  public int code() {
    return code;
  }

  /** Returns the data of that error. */
  public Map<String, Object> data() {
    return data;
  }

  /** Returns whether the server is only busy, and asks to be tried later. */
  public boolean isTemporary() {
    return retryAfter != NEVER;
  }

  /** Returns the least that a busy server asks to be left alone for, in nanoseconds. */
  public long retryAfter() {
    return retryAfter;
  }

  /** Returns whether it says that this server cannot serve anyone. */
  public boolean isUnwell() {
    return unwell;
  }

  /** Returns whether it is about the credentials, which another try would only show again. */
  public boolean isDenial() {
    return code != RpcException.UNAVAILABLE;
  }
}
