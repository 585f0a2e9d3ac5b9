package dev.splatrpc.samples;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.Kwargs;
import dev.splatrpc.annotations.RpcError;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcName;
import dev.splatrpc.annotations.RpcService;
import dev.splatrpc.annotations.Variadic;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Flow;

/** A small shop, which gives the explorer records, a union, errors and a stream to show. */
@RpcService("books")
public interface Bookshop {
  /**
   * A title in the catalogue.
   *
   * @param id what {@code books.get} and {@code books.order} take
   * @param price in euros
   */
  record Book(long id, String title, String author, BigDecimal price, List<String> tags) {}

  /** The order of a list of books. */
  enum Sort {
    TITLE,
    PRICE
  }

  /**
   * Some copies of one book.
   *
   * @param book the book's id
   */
  record Line(long book, @Default("1") int copies) {}

  /** How an order reaches its buyer. */
  sealed interface Delivery {}

  /** The buyer comes to the shop. */
  @RpcName("collect")
  record Collect() implements Delivery {}

  /** The order is sent to an address. */
  @RpcName("post")
  record Post(String street, String city) implements Delivery {}

  /** An order that was taken. */
  record Receipt(long number, BigDecimal total, Delivery delivery, Optional<String> note) {}

  /** A step on an order's way. */
  record Progress(String status, Instant at) {}

  /** No book or order has this number. */
  @RpcError(code = 404)
  final class NotFound extends Exception {
    private static final long serialVersionUID = 1L;

    public NotFound(String message) {
      super(message);
    }
  }

  /** The shop has fewer copies than were asked for. */
  @RpcError(code = 409)
  final class OutOfStock extends Exception {
    private static final long serialVersionUID = 1L;
    public final long book;
    public final int left;

    public OutOfStock(String message, long book, int left) {
      super(message);
      this.book = book;
      this.left = left;
    }
  }

  /**
   * Searches the catalogue by title. An empty {@code query} finds every book.
   *
   * @param query a part of the title, in any case
   * @param limit the most books to return
   * @param tags those that a book must have, such as {@code classic}
   * @param filters a part of the {@code author} or of the {@code title}
   * @return the books that match
   */
  @RpcMethod(idempotent = true)
  List<Book> find(
      String query,
      @Default("20") int limit,
      @Variadic List<String> tags,
      @Default("TITLE") Sort sort,
      @Kwargs Map<String, String> filters);

  /**
   * Looks one book up.
   *
   * @param id from 1 to 5
   */
  @RpcMethod(idempotent = true)
  Book get(long id) throws NotFound;

  /**
   * Orders books. The shop has ten copies of each, and restocks after every order.
   *
   * @param lines what to buy
   * @param note a message for the packer
   */
  @RpcMethod
  Receipt order(List<Line> lines, Delivery delivery, Optional<String> note)
      throws NotFound, OutOfStock;

  /**
   * Follows an order to its buyer. This shop is quick: each step takes under a second.
   *
   * @param number that of any receipt
   */
  @RpcMethod
  Flow.Publisher<Progress> track(long number);
}
