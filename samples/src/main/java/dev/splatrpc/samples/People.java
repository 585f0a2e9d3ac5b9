package dev.splatrpc.samples;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import org.jspecify.annotations.Nullable;

/** A service whose types have Jackson's form, with no Jackson at run time. */
@RpcService(mapping = Mapping.JACKSON)
public interface People {
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Person(
      @JsonProperty("first_name") String firstName,
      @Nullable String nickname,
      @JsonProperty(access = JsonProperty.Access.READ_ONLY) boolean admin,
      @JsonIgnore @Nullable String hash) {}

  @RpcMethod
  Person register(Person person);
}
