package dev.splatrpc.validation;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import com.google.gson.annotations.SerializedName;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcService;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;

/** A service whose wire names are not its Java names. */
@RpcService("shop")
interface Orders {
  record Line(
      @Positive @RpcName("unit_price") int unitPrice,
      @NotBlank @SerializedName("item") String sku) {}

  record Order(
      @RpcName("rows") List<@Valid Line> lines, Map<String, @Size(max = 3) String> notes) {}

  @RpcMethod(name = "create")
  int place(@NotBlank @RpcName("who") String customer, @Valid Order order);

  @RpcMethod
  @Positive
  int half(@Max(100) int number);

  @RpcMethod
  int viaHalf(int number);

  @RpcService(mapping = Mapping.JACKSON)
  interface Mapped {
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    record Person(@NotBlank String firstName, @NotBlank @JsonProperty("surname") String lastName) {}

    @RpcMethod
    void greet(@Valid Person person);
  }
}
