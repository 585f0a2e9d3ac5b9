package library;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.NullMarked;

/** Lends books. */
@NullMarked
@RpcService("library")
public interface Library {
  enum Format {
    /** A printed book. */
    PAPER,
    AUDIO
  }

  record Book(
      String title,
      List<String> authors,
      int pages,
      @Default("PAPER") Format format,
      Optional<Book> sequel) {}

  @RpcError(code = 409)
  final class Unavailable extends Exception {
    private static final long serialVersionUID = 1L;
    public final long id;

    public Unavailable(String message, long id) {
      super(message);
      this.id = id;
    }
  }

  /**
   * Searches the catalogue.
   *
   * @param limit the most books to return
   */
  @RpcMethod(idempotent = true)
  List<Book> find(String query, @Default("20") int limit, @Kwargs Map<String, String> filters);

  /**
   * Takes books out.
   *
   * @throws Unavailable if one is out already
   */
  @RpcMethod
  void borrow(long... ids) throws Unavailable;
}
