package dev.splatrpc.processor.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.processor.Project;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.assertj.core.api.recursive.comparison.ComparingFields;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonConfiguration;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonDifferenceCalculator;

/** Serves some classes over a socket, and compares what is written and read with a real library. */
final class Differential {
  private static final int VALUES = 6;

  /** The first error of each class that the compiler refuses, by the class's name. */
  final Map<String, String> refused = new TreeMap<>();

  /** The first difference of each class that has one. */
  final Map<String, String> differing = new TreeMap<>();

  /** The classes of which at least one value was compared each way. */
  final Set<String> compared = new TreeSet<>();

  int writes;
  int reads;
  int conflicts;

  private final Oracle oracle;
  private final Random random = new Random(7);
  private final AtomicReference<Object> held = new AtomicReference<>();
  private Socket socket;
  private BufferedReader answers;

  /** The generated client, over {@code splat://}. */
  private Object client;

  private Differential(Oracle oracle) {
    this.oracle = oracle;
  }

  /**
   * Compares classes, by binary name, that are on the class path of the projects that are supplied.
   */
  static Differential of(Oracle oracle, List<String> types, Callable<Project> projects)
      throws Exception {
    Differential run = new Differential(oracle);
    List<String> accepted = new ArrayList<>(types);
    // A problem is reported once, so the classes that share it are found by later passes.
    while (run.sift(accepted, projects.call())) {
      accepted.removeAll(run.refused.keySet());
    }
    Project project =
        projects
            .call()
            .add("p.Api", run.service("Api", accepted))
            .compile("-Xlint:none", "-nowarn");
    ClassLoader outer = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = project.loader()) {
      // Jackson looks deduced subtypes up by name.
      Thread.currentThread().setContextClassLoader(loader);
      run.serve(loader, accepted);
      run.checkReasons(loader);
    } finally {
      Thread.currentThread().setContextClassLoader(outer);
    }
    return run;
  }

  private String service(String name, List<String> types) {
    return IntStream.range(0, types.size())
        .mapToObj(
            i ->
                "@RpcMethod %s give%d(); @RpcMethod void take%2$d(%1$s value);\n"
                    .formatted(types.get(i).replace('$', '.'), i))
        .collect(
            joining(
                "",
                "@SuppressWarnings({\"splat\", \"deprecation\", \"removal\"}) @RpcService(mapping = Mapping."
                    + oracle.mapping
                    + ") public interface "
                    + name
                    + " {\n",
                "}"));
  }

  /** Gives each class a service of its own, and returns whether any is refused. */
  private boolean sift(List<String> types, Project project) throws IOException {
    for (int i = 0; i < types.size(); i++) {
      project.add("p.Api" + i, service("Api" + i, types.subList(i, i + 1)));
    }
    List<String> errors =
        project.diagnostics("-proc:only", "-Xlint:none", "-nowarn", "-Xmaxerrs", "100000");
    for (String error : errors) {
      Matcher service = Pattern.compile("Api(\\d+)\\.java:\\d+: (.*, but .*)").matcher(error);
      assertThat(service.matches()).as(error).isTrue();
      refused.putIfAbsent(types.get(Integer.parseInt(service.group(1))), service.group(2));
    }
    return !errors.isEmpty();
  }

  /**
   * A refusal that blames the class for a conflict is true only if Jackson gives the class up too.
   */
  private void checkReasons(ClassLoader loader) throws ClassNotFoundException {
    for (Map.Entry<String, String> refusal : refused.entrySet()) {
      if (refusal.getValue().matches(".*(has more than one|Jackson cannot use).*")) {
        conflicts++;
        if (canUse(loader.loadClass(refusal.getKey()))) {
          differing.put(refusal.getKey(), "was refused with " + refusal.getValue());
        }
      }
    }
  }

  private boolean canUse(Class<?> type) {
    try {
      oracle.write(type, new Instances(random).of(type, 0).orElse(null));
      oracle.read(type, "{}");
      return true;
    } catch (IOException | RuntimeException failure) {
      return !Oracle.gaveUp(failure);
    }
  }

  private void serve(ClassLoader loader, List<String> types) throws Exception {
    Class<?> api = loader.loadClass("p.Api");
    Object service =
        Proxy.newProxyInstance(
            loader,
            new Class<?>[] {api},
            (proxy, method, arguments) ->
                arguments == null ? held.get() : held.getAndSet(arguments[0]));
    Dispatcher dispatcher =
        (Dispatcher) loader.loadClass("p.ApiDispatcher").getConstructor(api).newInstance(service);
    try (RpcServer server = RpcServer.builder().add(dispatcher).listen(0).start();
        Socket connected = new Socket(InetAddress.getLoopbackAddress(), server.port());
        RpcChannel channel = RpcChannel.connect("splat://127.0.0.1:" + server.port())) {
      client =
          loader.loadClass("p.ApiClient").getConstructor(RpcChannel.class).newInstance(channel);
      socket = connected;
      answers = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      for (int i = 0; i < types.size(); i++) {
        compare(loader.loadClass(types.get(i)), i);
      }
    }
  }

  private JsonObject call(String method, String params) throws IOException {
    socket
        .getOutputStream()
        .write(
            "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"%s\",\"params\":[%s]}\n"
                .formatted(method, params)
                .getBytes(UTF_8));
    return JsonParser.parseString(answers.readLine()).getAsJsonObject();
  }

  private void compare(Class<?> type, int index) throws Exception {
    for (int i = 0; i < VALUES; i++) {
      Optional<Object> value = new Instances(random).of(type, 2 * (i % 4));
      Optional<JsonElement> expected = value.flatMap(made -> written(type, made));
      if (expected.isPresent()) {
        writes++;
        held.set(value.orElseThrow());
        JsonObject answer = call("give" + index, "");
        if (!expected.get().equals(answer.get("result"))) {
          differing.putIfAbsent(type.getName(), "wrote " + answer + "\n   for " + expected.get());
        }
        // Where the library cannot read what it wrote, there is no reading to agree with.
        if (reads(type, expected.get())) {
          compareInlined(type, index, value.orElseThrow(), expected.get());
          for (JsonElement input :
              i < 2 ? variations(type, expected.get()) : List.of(expected.get())) {
            compareReading(type, index, input.toString());
          }
        }
      }
    }
  }

  /** A value must arrive over {@code splat://}, which has code of its own, as it does in JSON. */
  private void compareInlined(Class<?> type, int index, Object value, JsonElement json)
      throws Exception {
    if (call("take" + index, json.toString()).has("result")) {
      Object expected = held.getAndSet(null);
      client.getClass().getMethod("take" + index, type).invoke(client, value);
      List<?> differences =
          new RecursiveComparisonDifferenceCalculator()
              .determineDifferences(held.get(), expected, comparison());
      if (!differences.isEmpty()) {
        differing.putIfAbsent(
            type.getName(), "sent " + json + "\n   over splat:// as " + differences.get(0));
      }
    }
  }

  private boolean reads(Class<?> type, JsonElement json) {
    try {
      return oracle.read(type, json.toString()) != null;
    } catch (IOException | RuntimeException unreadable) {
      return false;
    }
  }

  private Optional<JsonElement> written(Class<?> type, Object value) {
    try {
      return Optional.of(JsonParser.parseString(oracle.write(type, value)));
    } catch (IOException | RuntimeException unwritable) {
      return Optional.empty();
    }
  }

  /**
   * Returns a value; the same with each member missing, null or unknown; and each field under other
   * names.
   */
  private List<JsonElement> variations(Class<?> type, JsonElement json) {
    List<JsonElement> inputs = new ArrayList<>(List.of(json));
    if (json instanceof JsonObject whole) {
      inputs.add(new JsonObject());
      inputs.add(changed(whole, object -> object.addProperty("~unknown", "~")));
      for (String name : whole.keySet()) {
        inputs.add(changed(whole, object -> object.remove(name)));
        // The manual's one exception: a final collection is emptied, as only reflection can make it
        // null.
        if (!name.equalsIgnoreCase(RandomClass.FINAL_COLLECTION)) {
          inputs.add(changed(whole, object -> object.add(name, null)));
        }
      }
      for (Field field : Instances.fieldsOf(type)) {
        Optional<JsonElement> value =
            new Instances(random)
                .of(field.getGenericType(), 0)
                .flatMap(made -> written(Object.class, made));
        for (String name :
            List.of(field.getName(), "n_" + field.getName(), "alias_" + field.getName())) {
          value
              .filter(
                  found ->
                      !whole.has(name)
                          && field.getType().getName().matches("int|boolean|java.lang.String"))
              .ifPresent(
                  found ->
                      inputs.add(changed(new JsonObject(), object -> object.add(name, found))));
        }
      }
    }
    return inputs;
  }

  private static JsonObject changed(JsonObject object, Consumer<JsonObject> change) {
    JsonObject copy = object.deepCopy();
    change.accept(copy);
    return copy;
  }

  private void compareReading(Class<?> type, int index, String input) throws IOException {
    held.set(null);
    JsonObject answer = call("take" + index, input);
    Object expected;
    try {
      expected = oracle.read(type, input);
    } catch (IOException | RuntimeException failure) {
      if (!answer.has("error") && !Oracle.gaveUp(failure)) {
        differing.putIfAbsent(type.getName(), "took " + input + "\n   which fails with " + failure);
      }
      return;
    }
    reads++;
    compared.add(type.getName());
    List<?> differences =
        answer.has("error")
            ? List.of(answer)
            : new RecursiveComparisonDifferenceCalculator()
                .determineDifferences(held.get(), expected, comparison());
    if (!differences.isEmpty()) {
      differing.putIfAbsent(type.getName(), "read " + input + "\n   as " + differences.get(0));
    }
  }

  private static RecursiveComparisonConfiguration comparison() {
    return RecursiveComparisonConfiguration.builder()
        // Gson reads a locale's script as its variant, which prints the same.
        .withComparatorForType(Comparator.comparing(Locale::toString), Locale.class)
        .withIntrospectionStrategy(ComparingFields.COMPARING_FIELDS)
        .build();
  }

  @Override
  public String toString() {
    return "%s: %d classes refused, %d of them for a conflict, and %d compared, in %d writes and %d reads; %d differ"
        .formatted(
            oracle, refused.size(), conflicts, compared.size(), writes, reads, differing.size());
  }
}
