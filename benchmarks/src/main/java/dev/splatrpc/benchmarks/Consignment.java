package dev.splatrpc.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The record of the varied workload. The peers' schemas call it a shipment. */
public record Consignment(
    String reference,
    Stage status,
    long bookedAt,
    Person sender,
    Person recipient,
    List<Box> parcels,
    Map<String, String> labels,
    Map<String, Integer> charges,
    Optional<String> note) {
  /** How far a consignment has come. */
  public enum Stage {
    BOOKED,
    COLLECTED,
    IN_TRANSIT,
    DELIVERED,
    RETURNED
  }

  /** What a parcel needs on its way. */
  public enum Care {
    ORDINARY,
    FRAGILE,
    CHILLED
  }

  /** A sender or a recipient. */
  public record Person(String name, Optional<String> email, Place address) {}

  /** An address. */
  public record Place(String street, String city, Optional<Position> position) {}

  /** In degrees. */
  public record Position(double latitude, double longitude) {}

  /** One parcel. */
  public record Box(String contents, int grams, Care handling, OptionalLong insuredCents) {}
}
