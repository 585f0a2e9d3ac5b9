package dev.splatrpc.internal.message;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.Texts;

/** The bytes that were received break the syntax of their format. */
public final class MalformedException extends RpcException {
  private static final long serialVersionUID = 1L;

  public MalformedException(String problem) {
    super(PARSE_ERROR, "Parse error: " + Texts.clip(problem, 300));
  }
}
