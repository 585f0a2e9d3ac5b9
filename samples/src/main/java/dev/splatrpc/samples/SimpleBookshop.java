package dev.splatrpc.samples;

import dev.splatrpc.RpcStreams;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Five books, and orders that only pretend to travel. */
final class SimpleBookshop implements Bookshop {
  private static final int COPIES = 10;
  private static final Duration STEP = Duration.ofMillis(700);
  private static final List<String> STEPS =
      List.of("received", "picked", "packed", "on its way", "delivered");
  private static final List<Book> BOOKS =
      List.of(
          book(1, "The Time Machine", "H. G. Wells", "7.90", "classic", "sf"),
          book(2, "The War of the Worlds", "H. G. Wells", "8.50", "classic", "sf"),
          book(3, "Frankenstein", "Mary Shelley", "9.20", "classic", "gothic"),
          book(4, "Flatland", "Edwin Abbott", "5.00", "maths"),
          book(5, "The Moonstone", "Wilkie Collins", "11.40", "classic", "mystery"));

  private final AtomicLong orders = new AtomicLong();

  private static Book book(long id, String title, String author, String price, String... tags) {
    return new Book(id, title, author, new BigDecimal(price), List.of(tags));
  }

  @Override
  public List<Book> find(
      String query, int limit, List<String> tags, Sort sort, Map<String, String> filters) {
    return BOOKS.stream()
        .filter(book -> has(book.title(), query) && book.tags().containsAll(tags))
        .filter(book -> filters.entrySet().stream().allMatch(filter -> passes(book, filter)))
        .sorted(
            sort == Sort.PRICE
                ? Comparator.comparing(Book::price)
                : Comparator.comparing(Book::title))
        .limit(Math.max(limit, 0))
        .toList();
  }

  private static boolean passes(Book book, Map.Entry<String, String> filter) {
    String text = Map.of("author", book.author(), "title", book.title()).get(filter.getKey());
    return text != null && has(text, filter.getValue());
  }

  private static boolean has(String text, String part) {
    return text.toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT));
  }

  @Override
  public Book get(long id) throws NotFound {
    return BOOKS.stream()
        .filter(book -> book.id() == id)
        .findFirst()
        .orElseThrow(() -> new NotFound("No book has the id " + id));
  }

  @Override
  public Receipt order(List<Line> lines, Delivery delivery, Optional<String> note)
      throws NotFound, OutOfStock {
    BigDecimal total = BigDecimal.ZERO;
    for (Line line : lines) {
      Book book = get(line.book());
      if (line.copies() > COPIES) {
        throw new OutOfStock("Too few copies of " + book.title(), book.id(), COPIES);
      }
      total = total.add(book.price().multiply(BigDecimal.valueOf(line.copies())));
    }
    return new Receipt(orders.incrementAndGet(), total, delivery, note);
  }

  @Override
  public Flow.Publisher<Progress> track(long number) {
    return RpcStreams.publisher(() -> STEPS.stream().map(SimpleBookshop::reach).iterator());
  }

  /** A stream's iterator may block, and a cancel interrupts it. */
  private static Progress reach(String status) {
    LockSupport.parkNanos(STEP.toNanos());
    return new Progress(status, Instant.now().truncatedTo(ChronoUnit.MILLIS));
  }
}
