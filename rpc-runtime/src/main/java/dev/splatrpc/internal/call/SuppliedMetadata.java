package dev.splatrpc.internal.call;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.value.Texts;
import java.util.Map;
import java.util.function.Supplier;

/** The metadata that a channel asks its user for again and again, such as a token that expires. */
public final class SuppliedMetadata {
  private final Map<String, Supplier<String>> suppliers;

  public SuppliedMetadata(Map<String, Supplier<String>> suppliers) {
    this.suppliers = Map.copyOf(suppliers);
  }

  /**
   * Asks each supplier.
   *
   * @throws RpcException if one fails
   */
  public Map<String, String> current() {
    if (suppliers.isEmpty()) {
      return Map.of();
    }
    Map<String, String> entries = Map.of();
    for (Map.Entry<String, Supplier<String>> each : suppliers.entrySet()) {
      try {
        String value = requireNonNull(each.getValue().get(), "it returned null");
        entries = Metadata.withChecked(entries, each.getKey(), value);
      } catch (RuntimeException e) {
        throw Errors.local(
            RpcException.UNAUTHENTICATED,
            "The supplier of " + Texts.quote(each.getKey()) + " failed: " + Texts.describe(e),
            null,
            e,
            false);
      }
    }
    return entries;
  }
}
