package dev.splatrpc.internal.net;

import dev.splatrpc.internal.thread.Log;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;

/** What every Netty pipeline here needs. */
final class Pipelines {
  private Pipelines() {}

  /** Adds a handler that sees bytes as they arrive, once they are decrypted. */
  static void addBelowCodecs(ChannelPipeline pipeline, ChannelHandler handler) {
    ChannelHandlerContext tls = pipeline.context(SslHandler.class);
    if (tls == null) {
      pipeline.addFirst(handler);
    } else {
      pipeline.addAfter(tls.name(), null, handler);
    }
  }

  /**
   * Logs why a connection ended. The message of a decoder's failure can quote the peer's bytes, so
   * it is left out.
   */
  static void log(Object peer, Throwable cause) {
    if (cause instanceof IOException || cause instanceof DecoderException) {
      Log.debug("The connection with " + peer + " ended with " + cause.getClass().getName(), null);
    } else {
      Log.warn("The connection with " + peer + " failed", cause);
    }
  }
}
