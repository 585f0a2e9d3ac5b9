package p;

import dev.splatrpc.annotations.*;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import java.time.Instant;
import java.util.*;
import org.jspecify.annotations.*;
import org.jspecify.annotations.NullMarked;

/** Shares its types with {@link Orders}, where they travel the other way. */
@NullMarked
public interface Customers {
  record Client(long id, String name, Instant since, @Default("1") int level) {}

  /** Not the same as that of orders. */
  record Note(String text) {}

  @RpcError(code = 404)
  final class NotFound extends RuntimeException {
    private static final long serialVersionUID = 1L;
    public final long id;

    public NotFound(String message, long id) {
      super(message);
      this.id = id;
    }
  }

  @RpcMethod(errors = NotFound.class)
  default Client get(long id) {
    if (id != 1) throw new NotFound("no such customer", id);
    return new Client(id, "Zoë", Instant.parse("2026-01-31T09:00:00.123456789Z"), 2);
  }

  @RpcMethod
  default Note customerNote() {
    return new Note("likes tea");
  }

  final class Impl implements Customers {
    public Impl() {}
  }
}
