package dev.splatrpc.shop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.core.io.ClassPathResource;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Service;
import org.springframework.validation.annotation.Validated;

@Service
@Validated
class Shelves implements Shop {
  private final Map<String, Integer> counts = new ConcurrentHashMap<>();
  private final Warehouse warehouse;

  Shelves(Warehouse warehouse) {
    this.warehouse = warehouse;
  }

  @Override
  public String motto() {
    try {
      return new ClassPathResource("motto.txt").getContentAsString(UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public int stock(String sku) {
    return counts.getOrDefault(sku, 0) + warehouse.stock(sku);
  }

  @Override
  @PreAuthorize("hasRole('STAFF')")
  public void restock(String sku, int count) {
    counts.merge(sku, count, Integer::sum);
  }
}
