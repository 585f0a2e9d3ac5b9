package dev.splatrpc.internal.client;

import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Where the metadata of some calls goes: into the transport's headers, or into {@code meta}.
 * JSON-RPC has no such member, so a peer that is not known to be ours gets one only for the user's
 * own entries.
 *
 * @param withheld whether one of ours would be told more
 */
record Layout(Frame requests, Map<String, String> headers, boolean withheld) {
  static Layout of(List<OutboundCall<?>> calls, boolean batch, Requester requester) {
    boolean ours =
        requester.acquaintance.isOurs()
            || calls.get(0).view.core().extras().deadlines() == Extras.Told.ALL;
    boolean twoWay = requester.connection().link().isTwoWay();
    if (!batch && calls.size() == 1) {
      return alone(calls.get(0), twoWay, ours);
    }
    return twoWay ? inMeta(calls, batch, ours) : inHeaders(calls, batch, ours);
  }

  private static Layout alone(OutboundCall<?> call, boolean twoWay, boolean ours) {
    Map<String, String> entries = call.allMetadata();
    boolean withholds = twoWay && withholds(call, entries, ours);
    return new Layout(
        Frame.of(call.request(twoWay && !withholds ? entries : Map.of())),
        twoWay ? Map.of() : entries,
        withholds);
  }

  private static boolean withholds(OutboundCall<?> call, Map<String, String> meta, boolean ours) {
    return !ours && !meta.isEmpty() && !call.hasUsersMetadata();
  }

  private static Layout inMeta(List<OutboundCall<?>> calls, boolean batch, boolean ours) {
    List<Message.Request> requests = new ArrayList<>(calls.size());
    boolean withheld = false;
    for (OutboundCall<?> call : calls) {
      Map<String, String> entries = call.allMetadata();
      boolean withholds = withholds(call, entries, ours);
      requests.add(call.request(withholds ? Map.of() : entries));
      withheld |= withholds;
    }
    return new Layout(new Frame(requests, batch), Map.of(), withheld);
  }

  /** What the calls share becomes headers. */
  private static Layout inHeaders(List<OutboundCall<?>> calls, boolean batch, boolean ours) {
    List<Map<String, String>> entries = calls.stream().map(OutboundCall::allMetadata).toList();
    Map<String, String> shared = new LinkedHashMap<>(entries.get(0));
    entries.forEach(each -> shared.entrySet().retainAll(each.entrySet()));
    List<Message.Request> requests = new ArrayList<>(calls.size());
    boolean withheld = false;
    for (int i = 0; i < calls.size(); i++) {
      Map<String, String> own = new LinkedHashMap<>(entries.get(i));
      own.keySet().removeAll(shared.keySet());
      boolean withholds = !ours && own.size() == 1 && own.containsKey(Metadata.TIMEOUT);
      requests.add(calls.get(i).request(withholds ? Map.of() : own));
      withheld |= withholds;
    }
    return new Layout(new Frame(requests, batch), shared, withheld);
  }
}
