package dev.splatrpc.spring;

import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import jakarta.validation.constraints.NotBlank;

public interface Greeter {
  @RpcMethod
  String greet(@NotBlank @RpcName("who") String name);
}
