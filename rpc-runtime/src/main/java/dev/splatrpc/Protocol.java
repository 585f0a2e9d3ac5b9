package dev.splatrpc;

/** What a server's port can speak. It tells them apart by a connection's first bytes. */
public enum Protocol {
  /** JSON-RPC straight over the socket, with either {@link Framing}: {@code tcp://}. */
  TCP,
  /** MessagePack frames: {@code splat://}. */
  SPLAT,
  /** JSON-RPC by POST: {@code http://}. */
  HTTP,
  /** JSON-RPC over a WebSocket: {@code ws://}. */
  WEBSOCKET,
  /** XML-RPC by POST: {@code xmlrpc+http://}. */
  XML_RPC
}
