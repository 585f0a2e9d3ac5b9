package dev.splatrpc.benchmarks;

import com.google.protobuf.ByteString;
import dev.splatrpc.benchmarks.proto.Address;
import dev.splatrpc.benchmarks.proto.Blob;
import dev.splatrpc.benchmarks.proto.Item;
import dev.splatrpc.benchmarks.proto.Orders;
import dev.splatrpc.benchmarks.proto.Pair;
import dev.splatrpc.benchmarks.proto.Parcel;
import dev.splatrpc.benchmarks.proto.Party;
import dev.splatrpc.benchmarks.proto.Point;
import dev.splatrpc.benchmarks.proto.Shipment;
import dev.splatrpc.benchmarks.proto.Shipments;
import dev.splatrpc.benchmarks.proto.Sum;
import java.util.List;

/** The data as protobuf messages. */
final class Protos {
  private Protos() {}

  static Pair pair(int a, int b) {
    return Pair.newBuilder().setA(a).setB(b).build();
  }

  static Sum sum(int value) {
    return Sum.newBuilder().setValue(value).build();
  }

  static Blob blob(byte[] content) {
    return Blob.newBuilder().setContent(ByteString.copyFrom(content)).build();
  }

  static Orders orders(List<Order> orders) {
    return Orders.newBuilder().addAllItems(orders.stream().map(Protos::item).toList()).build();
  }

  static Shipments shipments(List<Consignment> consignments) {
    return Shipments.newBuilder()
        .addAllItems(consignments.stream().map(Protos::shipment).toList())
        .build();
  }

  private static Item item(Order order) {
    return Item.newBuilder()
        .setId(order.id())
        .setCustomer(order.customer())
        .setProduct(order.product())
        .setQuantity(order.quantity())
        .setPrice(order.price())
        .setPaid(order.paid())
        .addAllTags(order.tags())
        .build();
  }

  private static Shipment shipment(Consignment from) {
    Shipment.Builder to =
        Shipment.newBuilder()
            .setReference(from.reference())
            .setStatus(Shipment.Status.valueOf(from.status().name()))
            .setBookedAt(from.bookedAt())
            .setSender(party(from.sender()))
            .setRecipient(party(from.recipient()))
            .addAllParcels(from.parcels().stream().map(Protos::parcel).toList())
            .putAllLabels(from.labels())
            .putAllCharges(from.charges());
    from.note().ifPresent(to::setNote);
    return to.build();
  }

  private static Party party(Consignment.Person from) {
    Party.Builder to = Party.newBuilder().setName(from.name()).setAddress(address(from.address()));
    from.email().ifPresent(to::setEmail);
    return to.build();
  }

  private static Address address(Consignment.Place from) {
    Address.Builder to = Address.newBuilder().setStreet(from.street()).setCity(from.city());
    from.position()
        .map(at -> Point.newBuilder().setLatitude(at.latitude()).setLongitude(at.longitude()))
        .ifPresent(to::setPosition);
    return to.build();
  }

  private static Parcel parcel(Consignment.Box from) {
    Parcel.Builder to =
        Parcel.newBuilder()
            .setContents(from.contents())
            .setGrams(from.grams())
            .setHandling(Parcel.Handling.valueOf(from.handling().name()));
    from.insuredCents().ifPresent(to::setInsuredCents);
    return to.build();
  }
}
