package dev.splatrpc.internal.client;

/**
 * What came of probing one server, over all its connections. A {@link PeerProbe} can cost a foreign
 * server its connection, so such a server is not probed again and again. Any thread may use it.
 */
public final class Reputation {
  private enum Past {
    NONE,
    /** It is probed on each connection, since another program may have taken its port. */
    OURS,
    /** It may only have been down, behind a proxy that accepts connections and closes them. */
    HUNG_UP,
    FOREIGN
  }

  private volatile Past past = Past.NONE;

  synchronized void answered(boolean ours) {
    past = ours ? Past.OURS : Past.FOREIGN;
  }

  /** Notes that the server closed a connection and left a probe unanswered. */
  synchronized void hungUp(boolean hadAnsweredCall) {
    if (past != Past.OURS) {
      past = past == Past.NONE && !hadAnsweredCall ? Past.HUNG_UP : Past.FOREIGN;
    }
  }

  boolean mayProbe(boolean hasAnsweredCall) {
    return past != Past.FOREIGN && (hasAnsweredCall || past != Past.HUNG_UP);
  }
}
