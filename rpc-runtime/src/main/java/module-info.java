/** The Splat RPC runtime: servers, channels, and what generated code calls. */
module dev.splatrpc {
  requires transitive com.google.gson;
  requires transitive dev.splatrpc.annotations;
  requires transitive io.netty.transport;
  requires transitive org.jspecify;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.codec.http;
  requires io.netty.common;
  requires io.netty.handler;
  requires io.netty.transport.classes.epoll;
  requires io.netty.transport.classes.kqueue;
  requires io.netty.transport.unix.common;
  requires java.xml;
  requires static org.bouncycastle.pkix;
  requires static org.bouncycastle.provider;

  exports dev.splatrpc;
  exports dev.splatrpc.codec;
  exports dev.splatrpc.spi;
}
