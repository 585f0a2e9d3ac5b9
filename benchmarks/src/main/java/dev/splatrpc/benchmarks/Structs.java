package dev.splatrpc.benchmarks;

import dev.splatrpc.benchmarks.thrift.Address;
import dev.splatrpc.benchmarks.thrift.Handling;
import dev.splatrpc.benchmarks.thrift.Item;
import dev.splatrpc.benchmarks.thrift.Parcel;
import dev.splatrpc.benchmarks.thrift.Party;
import dev.splatrpc.benchmarks.thrift.Point;
import dev.splatrpc.benchmarks.thrift.Shipment;
import dev.splatrpc.benchmarks.thrift.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The data as Thrift structs. */
final class Structs {
  private Structs() {}

  static List<Item> items(List<Order> orders) {
    return each(
        orders,
        from ->
            new Item(
                from.id(),
                from.customer(),
                from.product(),
                from.quantity(),
                from.price(),
                from.paid(),
                from.tags()));
  }

  static List<Shipment> shipments(List<Consignment> consignments) {
    return each(consignments, Structs::shipment);
  }

  private static Shipment shipment(Consignment from) {
    Shipment to =
        new Shipment(
            from.reference(),
            Status.valueOf(from.status().name()),
            from.bookedAt(),
            party(from.sender()),
            party(from.recipient()),
            each(from.parcels(), Structs::parcel),
            from.labels(),
            from.charges());
    from.note().ifPresent(to::setNote);
    return to;
  }

  private static Party party(Consignment.Person from) {
    Address address = new Address(from.address().street(), from.address().city());
    from.address()
        .position()
        .ifPresent(at -> address.setPosition(new Point(at.latitude(), at.longitude())));
    Party to = new Party(from.name(), address);
    from.email().ifPresent(to::setEmail);
    return to;
  }

  private static Parcel parcel(Consignment.Box from) {
    Parcel to = new Parcel(from.contents(), from.grams(), Handling.valueOf(from.handling().name()));
    from.insuredCents().ifPresent(to::setInsuredCents);
    return to;
  }

  /** Gives the class of list that Thrift reads, so that its writers see only one. */
  private static <F, T> List<T> each(List<F> from, Function<F, T> convert) {
    return new ArrayList<>(from.stream().map(convert).toList());
  }
}
