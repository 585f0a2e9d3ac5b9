package dev.splatrpc.mcp;

import dev.splatrpc.Arg;
import dev.splatrpc.CallContext;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.ServerBuilder;
import java.math.BigDecimal;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

final class Clerk implements Desk {
  private final Map<String, CompletableFuture<Void>> events = new ConcurrentHashMap<>();

  ServerBuilder server() {
    return RpcServer.builder()
        .add(new DeskDispatcher(this))
        .discovery(false)
        .authorizer((call, permission) -> nameOf(call).equals(permission));
  }

  /** Names every method. */
  static McpTools.Builder tools(RpcChannel channel) {
    return addAll(McpTools.builder(), channel, Desk.class);
  }

  static McpTools.Builder addAll(McpTools.Builder tools, RpcChannel channel, Class<?> service) {
    return tools.add(
        channel, service, ServiceDocument.of(service).methods().keySet().toArray(String[]::new));
  }

  CompletableFuture<Void> event(String name) {
    return events.computeIfAbsent(name, key -> new CompletableFuture<>());
  }

  private static String nameOf(CallContext call) {
    return call.identity().map(Principal::getName).orElse("nobody");
  }

  @Override
  public String search(
      String query, int limit, List<String> tags, boolean exact, Map<String, Integer> filters) {
    return query + " " + limit + " " + tags + " " + exact + " " + filters;
  }

  @Override
  public String find(Optional<Integer> id, Optional<String> name) {
    return name.orElseGet(() -> "#" + id.orElseThrow());
  }

  @Override
  public int area(int width, int height) {
    return width * height;
  }

  @Override
  public String patch(Arg<String> note) {
    return note.equals(Arg.absent()) ? "absent" : note.equals(Arg.of(null)) ? "null" : "value";
  }

  @Override
  public Line whole(Line line) {
    return line;
  }

  @Override
  public int sum(List<Integer> terms) {
    return terms.stream().mapToInt(Integer::intValue).sum();
  }

  @Override
  public Figures figures(long id, BigDecimal amount) {
    return new Figures(id, amount);
  }

  @Override
  public Line lookUp(String sku) {
    return sku.isEmpty() ? null : new Line(sku, 1);
  }

  @Override
  public void order(List<Line> lines) throws SoldOut {
    if (lines.stream().anyMatch(line -> line.count() > 2)) {
      throw new SoldOut("Too few in the café", 2);
    }
  }

  @Override
  public void note(String text) {
    System.out.println("A note: " + text);
    event("noted " + text).complete(null);
  }

  @Override
  public void crash() {
    throw new IllegalStateException("The password is swordfish");
  }

  @Override
  public String whoAmI() {
    return nameOf(CallContext.current());
  }

  @Override
  public void erase() {}

  @Override
  public void block(String key) {
    watch(key);
    event("cancelled " + key).join();
  }

  @Override
  public CompletableFuture<String> hold(String key) {
    watch(key);
    return event("released " + key).thenApply(done -> key);
  }

  private void watch(String key) {
    CallContext call = CallContext.current();
    call.onCancel(
        () -> {
          if (call.isCancelled()) {
            System.err.println("cancelled " + key);
            event("cancelled " + key).complete(null);
          }
        });
    event("started " + key).complete(null);
  }

  @Override
  public CompletableFuture<Void> late() {
    return new CompletableFuture<>();
  }

  @Override
  public long minutesLeft() {
    return CallContext.current().timeLeft().toMinutes();
  }

  @Override
  public CompletableFuture<Void> await(String event) {
    return event(event).copy();
  }
}
