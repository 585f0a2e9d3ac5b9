package dev.splatrpc.internal.socket;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import javax.net.ssl.SSLParameters;

/** Keys and trust that have been read, and are ready for handshakes. */
public record TlsContext(SslContext context, boolean checksHostName) {
  public SslHandler forAccepted(Channel socket) {
    return context.newHandler(socket.alloc());
  }

  /** The check is set on the engine, because Netty's versions differ in its default and its API. */
  SslHandler forDialed(Channel socket, String certifiedName, int port) {
    SslHandler handler = context.newHandler(socket.alloc(), certifiedName, port);
    SSLParameters parameters = handler.engine().getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm(checksHostName ? "HTTPS" : "");
    handler.engine().setSSLParameters(parameters);
    return handler;
  }
}
