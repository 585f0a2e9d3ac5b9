package dev.splatrpc.spring;

import dev.splatrpc.annotations.RpcMethod;

public interface Admin {
  @RpcMethod
  String wipe();
}
