package dev.splatrpc.mcp.example;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

public final class Shelves implements Shop {
  private final Map<String, Integer> stock = new TreeMap<>(Map.of("green tea", 2, "coffee", 9));

  @Override
  public synchronized List<String> search(String query, int limit) {
    return stock.keySet().stream().filter(name -> name.contains(query)).limit(limit).toList();
  }

  @Override
  public synchronized void order(String product, int count) throws SoldOut {
    int left = stock.getOrDefault(product, 0);
    if (count > left) {
      throw new SoldOut("Not enough " + product, left);
    }
    stock.put(product, left - count);
    System.out.println("Sold " + count + " " + product);
  }

  @Override
  public synchronized void closeDown() {
    stock.clear();
  }
}
