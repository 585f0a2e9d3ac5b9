package dev.splatrpc.mcp;

import static java.lang.System.Logger.Level.WARNING;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.spi.Channels;

/**
 * Whom a tool's call is made for, when it came by HTTP, and so which credentials it may carry.
 *
 * @param authorization the request's header, or an empty one
 * @param usesChannel whether the channel's own credentials may be used
 * @param forwards whether the header may go to another process
 */
record Caller(String authorization, boolean usesChannel, boolean forwards) {
  /** Where a transport context has its caller. */
  static final String KEY = Caller.class.getName();

  /** Returns the view of a channel that this caller's call takes. */
  RpcChannel viewOf(RpcChannel channel) {
    if (usesChannel) {
      return forwards ? withAuthorization(channel, authorization) : channel;
    } else if (Channels.hasOtherCredentials(channel)) {
      Failures.LOG.log(
          WARNING,
          "A tool's channel has credentials or metadata of its own, so its call is refused. To let the servlet's callers use them, call useChannelCredentials()");
      throw new RpcException(RpcException.FORBIDDEN, "The tool may not be called over HTTP");
    }
    // Even an empty header replaces the channel's.
    return withAuthorization(
        channel, forwards || Channels.isInProcess(channel) ? authorization : "");
  }

  static RpcChannel withAuthorization(RpcChannel channel, String value) {
    try {
      return channel.withMetadata("authorization", value);
    } catch (IllegalArgumentException e) {
      throw new RpcException(
          RpcException.UNAUTHENTICATED, "The Authorization header must be printable ASCII");
    }
  }

  /** Leaves the header out, as it is a secret. */
  @Override
  public String toString() {
    return "Caller";
  }
}
