package dev.splatrpc.benchmarks;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The data of the mixed workload: the many record types of an ordinary service. The JIT compiles
 * shared code differently once it has seen them all, so they stay in use during every workload.
 */
public record Shop(
    Profile profile,
    Listing listing,
    Purchase purchase,
    Delivery delivery,
    Ticket ticket,
    Report report) {
  public enum Tier {
    BASIC,
    SILVER,
    GOLD
  }

  public enum State {
    OPEN,
    PENDING,
    SETTLED,
    CLOSED
  }

  public record Money(long cents, String currency) {}

  public record Period(long from, long until) {}

  public record Contact(String email, @Nullable String phone) {}

  public record Address(String street, String city, String postcode, String country) {}

  public record Customer(
      UUID id, String name, Contact contact, List<Address> addresses, Tier tier) {}

  public record Consent(String purpose, boolean granted, long at) {}

  public record Preferences(String language, boolean newsletter, List<Consent> consents) {}

  public record Device(String model, String system, int build) {}

  public record Session(String token, Device device, Period period) {}

  public record Profile(Customer customer, Preferences preferences, List<Session> sessions) {}

  public record Dimensions(double width, double height, double depth) {}

  public record Image(String url, int width, int height) {}

  public record Brand(String name, @Nullable Image logo) {}

  public record Category(int id, String path) {}

  public record Variant(String sku, Map<String, String> options, Money price, Dimensions size) {}

  public record Rating(double average, int votes) {}

  public record Review(String author, String text, int stars, Optional<String> reply) {}

  public record Product(
      String title, Brand brand, Category category, List<Variant> variants, Set<String> keywords) {}

  public record Listing(Product product, Rating rating, List<Review> reviews, List<Image> images) {}

  public record Discount(String code, int percent) {}

  public record Tax(String name, double rate, Money amount) {}

  public record Line(String sku, int quantity, Money price, @Nullable Discount discount) {}

  public record Cart(long id, List<Line> lines, Money total) {}

  public record Card(String issuer, String lastDigits, int expiry) {}

  public record Payment(String reference, Card card, Money amount, State state) {}

  public record Refund(String reason, Money amount) {}

  public record Invoice(String number, LocalDate due, List<Tax> taxes, BigDecimal total) {}

  public record Purchase(Cart cart, Payment payment, Invoice invoice, Optional<Refund> refund) {}

  public record Shelf(String aisle, int level) {}

  public record Stock(String sku, int available, int reserved, Shelf shelf) {}

  public record Warehouse(String code, Address address, List<Stock> stock) {}

  public record Carrier(String name, boolean express) {}

  public record Checkpoint(String place, long at, State state) {}

  public record Route(List<Checkpoint> checkpoints, double kilometres) {}

  public record Delivery(Carrier carrier, Route route, Period window, Warehouse origin) {}

  public record Agent(String name, String team) {}

  public record Attachment(String name, String type, long bytes) {}

  public record Comment(Agent author, String text, List<Attachment> attachments) {}

  public record Ticket(
      long id, String subject, State state, List<Comment> comments, Instant opened) {}

  public record Counter(String name, long value) {}

  public record Bucket(double bound, long count) {}

  public record Report(Period period, List<Counter> counters, Map<String, Bucket> buckets) {}
}
