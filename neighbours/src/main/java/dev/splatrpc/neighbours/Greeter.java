package dev.splatrpc.neighbours;

import com.google.gson.JsonElement;
import dev.splatrpc.annotations.RpcMethod;

interface Greeter {
  record Guest(String name, JsonElement notes) {}

  @RpcMethod
  Guest greet(Guest guest);
}
