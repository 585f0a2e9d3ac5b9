package dev.splatrpc.internal.tls;

import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NOT_HANDSHAKING;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;

/**
 * A handshake in memory. It is the only way to learn whether TLS can use a key, which depends on
 * the JDK's version, its providers and its security policy.
 */
final class Trial {
  /** Far more than the records of a handshake, each of which takes a turn. */
  private static final int MAX_TURNS = 200;

  private Trial() {}

  /** Returns if one of the versions works. */
  static void shakeHands(KeyManager keys, X509Certificate own, SSLParameters use)
      throws GeneralSecurityException, SSLException {
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(
        new KeyManager[] {keys}, new TrustManager[] {Managers.trusting(List.of(own))}, null);
    SSLException failure = new SSLException("no version of TLS is enabled");
    for (String version : use.getProtocols()) {
      SSLParameters one = new SSLParameters(use.getCipherSuites(), new String[] {version});
      try {
        run(begin(context, one, true), begin(context, one, false));
        return;
      } catch (SSLException e) {
        failure = e;
      }
    }
    throw failure;
  }

  private static SSLEngine begin(SSLContext context, SSLParameters use, boolean client)
      throws SSLException {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(client);
    engine.setSSLParameters(use);
    engine.beginHandshake();
    return engine;
  }

  private static void run(SSLEngine client, SSLEngine server) throws SSLException {
    int size = 4 * client.getSession().getPacketBufferSize();
    ByteBuffer up = ByteBuffer.allocate(size);
    ByteBuffer down = ByteBuffer.allocate(size);
    ByteBuffer unused = ByteBuffer.allocate(size);
    for (int turn = 0; turn < MAX_TURNS; turn++) {
      step(client, down, up, unused);
      step(server, up, down, unused);
      if (client.getHandshakeStatus() == NOT_HANDSHAKING
          && server.getHandshakeStatus() == NOT_HANDSHAKING) {
        return;
      }
    }
    throw new SSLException("the handshake does not end");
  }

  private static void step(SSLEngine engine, ByteBuffer in, ByteBuffer out, ByteBuffer unused)
      throws SSLException {
    engine.unwrap(in.flip(), unused);
    in.compact();
    for (Runnable task = engine.getDelegatedTask();
        task != null;
        task = engine.getDelegatedTask()) {
      task.run();
    }
    engine.wrap(ByteBuffer.allocate(0), out);
  }
}
