package dev.splatrpc.internal.call;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.thread.LentThread;
import dev.splatrpc.internal.value.StreamScope;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a request came from: what its transport knows of the caller, and the way back. */
public interface Caller {
  Connection connection();

  /** Returns the transport's own headers, with names in lower case. */
  Map<String, String> headers();

  @Nullable String query();

  /**
   * Returns the channel for calls back.
   *
   * @throws RpcException if the transport carries only requests and their replies
   */
  default RpcChannel channel() {
    throw StreamScope.unsupported();
  }

  /**
   * Returns the thread that runs this caller's handlers in place of the workers, if there is one.
   */
  default @Nullable LentThread lentThread() {
    return null;
  }
}
