package dev.splatrpc.spi;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.client.ChannelView;

/** What an integration that calls on behalf of others must know of a channel. */
public final class Channels {
  private Channels() {}

  /** Returns whether the channel's server is in this process. */
  public static boolean isInProcess(RpcChannel channel) {
    return ((ChannelView) channel).core().extras().inProcess();
  }

  /**
   * Returns whether the channel has anything but an {@code authorization} that may tell a server
   * who is calling: a client certificate, cookies, a shared secret or other metadata.
   */
  public static boolean hasOtherCredentials(RpcChannel channel) {
    ChannelView view = (ChannelView) channel;
    return view.core().extras().hasCredentials().getAsBoolean()
        || view.metadata().keySet().stream().anyMatch(Metadata::mayIdentify);
  }
}
