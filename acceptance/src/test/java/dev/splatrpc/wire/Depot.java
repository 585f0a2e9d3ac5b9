package dev.splatrpc.wire;

import com.google.gson.annotations.SerializedName;
import dev.splatrpc.Arg;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcService;
import dev.splatrpc.annotations.Variadic;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Members and parameters of every kind, for records whose names have drifted. */
interface Depot {
  record Part(
      Optional<String> note,
      String label,
      long id,
      @Default("7") int count,
      Arg<String> owner,
      Optional<Part> inner,
      Form form) {}

  sealed interface Form {}

  @RpcName("box")
  record Box(Optional<String> note, long id) implements Form {}

  final class Bin {
    public String note = "none";
    public int count = 3;
    public Optional<String> label;
    public long id;

    @Override
    public String toString() {
      return List.of(String.valueOf(note), count, String.valueOf(label), id).toString();
    }
  }

  @RpcMethod
  String put(
      Part part,
      @Default("2") int count,
      Optional<Bin> bin,
      @Variadic List<String> tags,
      Arg<String> owner,
      @Kwargs Map<String, Object> rest);

  @RpcMethod
  Part part();

  @RpcMethod
  Bin bin();

  /** Members that are read under other names too. */
  @RpcService(mapping = Mapping.GSON)
  interface Legacy {
    record Crate(
        @SerializedName(value = "note", alternate = "remark") String note,
        @SerializedName(value = "id", alternate = "key") long id,
        String label) {}

    @RpcMethod
    String store(Crate crate);
  }
}
