package dev.splatrpc.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.Dispatcher;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcException;
import dev.splatrpc.RpcServer;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs two versions of a service against each other, to see that the contract check names the right
 * end to deploy first.
 */
@Tag("extended")
class DeployOrderTest {
  private static final String API =
      """
      @NullMarked public interface Api {
        enum Size { S, M }
        enum State { OPEN, PAID }
        record Item(String name, Size size) {}
        record Receipt(@RpcAlias("number") String id, State state, long total) {}
        @RpcMethod Receipt buy(Item item, int count, @Default("x") String note);
      }""";

  private enum First {
    SERVERS,
    CALLERS,
    EITHER
  }

  @TempDir Path folder;
  private int strings;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      String note) | String note, Optional<String> code)          | SERVERS
      String note) | String note, @Kwargs Map<String, String> all) | SERVERS
      note);       | note); @RpcMethod void ping();               | SERVERS
      Receipt buy  | @RpcAlias("buy") Receipt order               | SERVERS
      int count    | @RpcAlias("count") int amount                | SERVERS
      int count    | @com.fasterxml.jackson.annotation.JsonAlias("count") int amount | SERVERS
      int count    | long count                                   | SERVERS
      String name  | @RpcAlias("name") String title               | SERVERS
      Size size    | Size size, Optional<String> color            | SERVERS
      S, M         | S, M, L                                      | SERVERS
      long total   | int total                                    | SERVERS
      long total   | long total, String till                      | SERVERS
      OPEN, PAID   | OPEN                                         | SERVERS
      int count    | @RpcName("count") int amount                 | EITHER
      int count    | @RpcAlias("amount") int count                | EITHER
      long total   | long total, Optional<String> till            | EITHER
      ("number") String id | ("id") String number                 | EITHER
      OPEN, PAID   | OPEN, PAID, VOID                             | CALLERS
      int count    | short count                                  | CALLERS
      , long total | ''                                           | CALLERS
      , @Default("x") String note | ''                            | CALLERS
      """)
  void theCheckNamesTheEndToDeployFirst(String old, String changed, First first) throws Exception {
    String contract = "-Asplat.contract=" + folder.resolve("contract.json");
    Project before =
        new Project(folder).add("p.Api", API).compile(contract, "-Asplat.contract.accept=true");
    Project after = new Project(folder).add("p.Api", API.replace(old, changed));
    List<String> errors = after.diagnostics(contract);
    if (first == First.CALLERS) {
      assertThat(errors)
          .singleElement()
          .asString()
          .contains("deploy the callers before the servers");
      after.compile();
    } else {
      assertThat(errors).isEmpty();
      assertThat(after.notes)
          .filteredOn(note -> note.startsWith("Deploy the servers before"))
          .hasSize(first == First.SERVERS ? 1 : 0);
    }
    for (String scheme : List.of("splat", "http")) {
      assertThat(works(before, after, scheme)).as("old callers").isEqualTo(first != First.CALLERS);
      assertThat(works(after, before, scheme)).as("new callers").isEqualTo(first != First.SERVERS);
    }
  }

  /**
   * Calls every method of one version on a server of another, and returns whether each call
   * succeeded with all its arguments.
   */
  private boolean works(Project caller, Project callee, String scheme) throws Exception {
    List<String> received = new CopyOnWriteArrayList<>();
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          received.add(Arrays.toString(arguments));
          return sample(method.getReturnType(), new ArrayList<>());
        };
    try (URLClassLoader calling = caller.loader();
        URLClassLoader serving = callee.loader()) {
      Object service =
          Proxy.newProxyInstance(serving, new Class<?>[] {serving.loadClass("p.Api")}, handler);
      Dispatcher dispatcher =
          (Dispatcher)
              serving.loadClass("p.ApiDispatcher").getConstructors()[0].newInstance(service);
      try (RpcServer server = RpcServer.builder().add(dispatcher).listen(0).start();
          RpcChannel channel = RpcChannel.connect(scheme + "://127.0.0.1:" + server.port())) {
        Object client =
            calling.loadClass("p.ApiClient").getConstructor(RpcChannel.class).newInstance(channel);
        List<String> sent = new ArrayList<>();
        for (Method method : calling.loadClass("p.Api").getMethods()) {
          method.invoke(client, samples(Stream.of(method.getParameterTypes()), sent));
        }
        return sent.stream().allMatch(received.toString()::contains);
      } catch (InvocationTargetException failed) {
        assertThat(failed).hasCauseInstanceOf(RpcException.class);
        return false;
      }
    }
  }

  private Object[] samples(Stream<Class<?>> types, List<String> texts)
      throws ReflectiveOperationException {
    List<Object> values = new ArrayList<>();
    for (Class<?> type : types.toList()) {
      values.add(sample(type, texts));
    }
    return values.toArray();
  }

  /** Returns the value that asks the most of a reader, and adds each string in it to a list. */
  private Object sample(Class<?> type, List<String> texts) throws ReflectiveOperationException {
    if (type.isRecord()) {
      return type.getConstructors()[0].newInstance(
          samples(Stream.of(type.getRecordComponents()).map(RecordComponent::getType), texts));
    } else if (type.isEnum()) {
      return type.getEnumConstants()[type.getEnumConstants().length - 1];
    }
    return switch (type.getSimpleName()) {
      case "short" -> Short.MAX_VALUE;
      case "int" -> Integer.MAX_VALUE;
      case "long" -> Long.MAX_VALUE;
      case "Optional" -> Optional.of(sample(String.class, texts));
      case "Map" -> Map.of("key", sample(String.class, texts));
      default -> {
        texts.add("<" + strings++ + ">");
        yield texts.get(texts.size() - 1);
      }
    };
  }
}
