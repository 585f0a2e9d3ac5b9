package dev.splatrpc.protobuf.example;

import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.annotations.RpcCodec;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.protobuf.ProtobufCodec;

@RpcCodec(ProtobufCodec.class)
interface Greeter {
  @RpcMethod(params = ParamsForm.WHOLE)
  HelloReply sayHello(HelloRequest request);
}
