package dev.splatrpc;

/**
 * Decides who may call the methods that declare a {@code permission}. It runs on the handler's
 * thread.
 */
@FunctionalInterface
public interface Authorizer {
  /** Returns whether the call may go on; otherwise it gets {@link RpcException#FORBIDDEN}. */
  boolean permits(CallContext call, String permission);
}
