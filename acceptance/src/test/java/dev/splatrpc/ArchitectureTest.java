package dev.splatrpc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import dev.splatrpc.testing.ShopDispatcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses RUNTIME =
      new ClassFileImporter()
          .withImportOption(location -> location.contains("rpc-runtime"))
          .importPackages("dev.splatrpc");
  private static final JavaClasses GENERATED =
      new ClassFileImporter()
          .withImportOption(
              location ->
                  location.matches(
                      Pattern.compile(".*test-classes.*(Client|Dispatcher|Wire)(\\$.*)?\\.class")))
          .importPackages("dev.splatrpc");
  private static final Pattern REFLECTION =
      Pattern.compile(
          "java\\.lang\\.reflect\\..*|java\\.lang\\.invoke\\.MethodHandles(?!\\.byteArrayViewVarHandle).*|java\\.util\\.ServiceLoader.*|com\\.google\\.gson\\.Gson(Builder)?\\..*|java\\.lang\\.ClassLoader\\..*|java\\.lang\\.Class\\.(forName|newInstance|get(Declared)?(Method|Field|Constructor|Annotation)s?|getRecordComponents)\\(.*");
  private static final ArchRule NO_REFLECTION =
      noClasses()
          .should()
          .accessTargetWhere(
              DescribedPredicate.<JavaAccess<?>>describe(
                  "reflects",
                  access -> REFLECTION.matcher(access.getTarget().getFullName()).matches()));

  /** From the bottom up. A package may use only those before it, and not those beside it. */
  private static final List<Set<String>> LAYERS =
      List.of(
          Set.of("thread"),
          Set.of("value"),
          Set.of("codec"),
          Set.of("memory"),
          Set.of("message"),
          Set.of("json", "msgpack", "xmlrpc"),
          Set.of("bind"),
          Set.of("connection"),
          Set.of("call"),
          Set.of("stream"),
          Set.of("client", "server"),
          Set.of("balance", "host"),
          Set.of("socket", "pipe", "tls"),
          Set.of("transport"),
          Set.of("tcp", "splat", "websocket"),
          Set.of("http"),
          Set.of("net"));

  private static final String INTERNAL = "dev.splatrpc.internal.";

  static final class Reflective {
    Object load() throws ClassNotFoundException {
      return Class.forName("x");
    }
  }

  @Test
  void neitherTheRuntimeNorGeneratedCodeReflects() {
    assertThat(GENERATED.contain(ShopDispatcher.class) && RUNTIME.contain(RpcServer.class))
        .isTrue();
    // The exception is the one look at a subclass that no processor could foresee.
    NO_REFLECTION.check(
        RUNTIME.that(
            DescribedPredicate.describe(
                "do not look at subclasses",
                type -> !type.getName().matches(".*\\.internal\\.codec\\.(Subclass|Mark)"))));
    NO_REFLECTION.check(GENERATED);
    assertThat(
            NO_REFLECTION
                .evaluate(new ClassFileImporter().importClasses(Reflective.class))
                .hasViolation())
        .isTrue();
  }

  @Test
  void eachLayerKnowsOnlyThoseBelow() {
    Set<String> unavailable = new HashSet<>();
    LAYERS.forEach(unavailable::addAll);
    assertThat(RUNTIME.getPackage("dev.splatrpc.internal").getSubpackages())
        .extracting(JavaPackage::getRelativeName)
        .containsExactlyInAnyOrderElementsOf(unavailable);
    for (Set<String> layer : LAYERS) {
      for (String name : layer) {
        String[] forbidden =
            unavailable.stream()
                .filter(other -> !other.equals(name))
                .map(INTERNAL::concat)
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(INTERNAL + name)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .check(RUNTIME);
      }
      unavailable.removeAll(layer);
    }
    SlicesRuleDefinition.slices()
        .matching(INTERNAL + "(*)..")
        .should()
        .beFreeOfCycles()
        .check(RUNTIME);
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "dev.splatrpc",
            "..internal.net",
            "..internal.socket",
            "..internal.transport",
            "..internal.tcp",
            "..internal.splat",
            "..internal.http",
            "..internal.websocket",
            "..internal.pipe",
            "..internal.message",
            "..internal.json",
            "..internal.msgpack")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.netty..")
        .check(RUNTIME);
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.splatrpc.internal..", "io.netty..")
        .check(GENERATED);
  }

  private static String[] internal(String names) {
    return Stream.of(names.split(" ", -1)).map(INTERNAL::concat).toArray(String[]::new);
  }

  @Test
  void theEngineNamesNoProtocolOrFormat() {
    noClasses()
        .that()
        .resideInAnyPackage(
            internal("thread memory connection call stream client server host balance"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(internal("json msgpack xmlrpc socket transport"))
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Protocol.class, Framing.class)
        .check(RUNTIME);
  }

  @Test
  void onlyTheListOfTransportsKnowsThem() {
    String[] transports = internal("tcp splat http websocket pipe");
    // A proxy is spoken to in HTTP, whichever transport then goes through it.
    noClasses()
        .that()
        .resideOutsideOfPackages(transports)
        .and()
        .doNotHaveFullyQualifiedName(INTERNAL + "net.Transports")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(transports)
                .and(DescribedPredicate.not(JavaClass.Predicates.simpleName("Proxies"))))
        .check(RUNTIME);
  }

  @Test
  void theDocumentedLimitsAreTheEnforcedOnes() throws IOException {
    String table = Files.readString(Path.of("../docs/limits.md"));
    for (Limit limit : Limit.values()) {
      assertThat(table)
          .contains(
              switch (limit) {
                case QUEUED_BYTES -> "| `QUEUED_BYTES` | a quarter of the heap |";
                case MEMORY_BYTES -> "| `MEMORY_BYTES` | a third of the heap |";
                default -> String.format(Locale.ROOT, "| `%s` | %,d ", limit, limit.defaultValue());
              });
    }
  }
}
