package dev.splatrpc.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The record of the orders workload. */
public record Order(
    long id,
    String customer,
    String product,
    int quantity,
    double price,
    boolean paid,
    List<String> tags) {
  static final List<Order> HUNDRED =
      IntStream.range(0, 100)
          .mapToObj(
              i ->
                  new Order(
                      1_000_000_000L + i,
                      "customer-" + i,
                      "product-" + 7 * i,
                      i % 9 + 1,
                      19.99 + i,
                      i % 2 == 0,
                      new ArrayList<>(List.of("priority", "region-" + i % 5))))
          .collect(Collectors.toCollection(ArrayList::new));
}
