package dev.splatrpc.neighbours;

import java.util.List;
import java.util.function.UnaryOperator;

/** What a user adds to the README's pom, and some of the jars that this must bring about. */
@SuppressWarnings("ImmutableEnumChecker") // Neither field changes.
enum Neighbour {
  NONE(pom -> pom, "netty-transport-4.2."),
  BOOT_3(
      bom("org.springframework.boot:spring-boot-dependencies:3.5.16"),
      "netty-transport-4.1.",
      "gson-2.13."),
  BOOT_4(bom("org.springframework.boot:spring-boot-dependencies:4.2.0"), "netty-transport-4.2."),
  GRPC_FIRST(
      first("io.grpc:grpc-netty:1.85.1"),
      "netty-transport-4.2.17.",
      "netty-transport-classes-epoll-4.2.21."),
  GRPC_LAST(
      last("io.grpc:grpc-netty:1.85.1"),
      "netty-transport-4.2.21.",
      "netty-transport-native-unix-common-4.2.17."),
  OLD_GRPC(first("io.grpc:grpc-netty:1.75.0"), "netty-transport-4.1.124."),
  AWS_FIRST(first("software.amazon.awssdk:netty-nio-client:2.59.7"), "netty-transport-4.1."),
  ZOOKEEPER(pom -> pom.replace("rpc-runtime", "rpc-zookeeper"), "zookeeper-3."),
  PROTOBUF(first("com.google.protobuf:protobuf-java-util:3.25.5"), "gson-2.8.9"),
  OLDEST_4_1(bom("io.netty:netty-bom:4.1.135.Final"), "netty-transport-4.1.135."),
  OLDEST_4_2(bom("io.netty:netty-bom:4.2.15.Final"), "netty-transport-4.2.15."),
  OLD_EPOLL(
      managed("io.netty:netty-transport-native-epoll:4.1.113.Final:linux-x86_64", ""),
      "netty-transport-native-epoll-4.1.113.",
      "netty-transport-4.2."),
  GSON_2_11(first("com.google.code.gson:gson:2.11.0"), "gson-2.11."),
  OLD_TCNATIVE(
      first("io.netty:netty-tcnative-boringssl-static:2.0.66.Final"),
      "netty-tcnative-classes-2.0.66.",
      "netty-handler-4.2."),
  BROKEN_CORE(first("io.netty:netty-common:4.1.100.Final"), "netty-transport-4.2."),
  BROKEN_HTTP(first("io.netty:netty-handler:4.1.100.Final"), "netty-codec-http-4.2.");

  final UnaryOperator<String> edit;
  final List<String> jars;

  Neighbour(UnaryOperator<String> edit, String... jars) {
    this.edit = edit;
    this.jars = List.of(jars);
  }

  private static UnaryOperator<String> bom(String coordinates) {
    return managed(coordinates, "<type>pom</type><scope>import</scope>");
  }

  private static UnaryOperator<String> managed(String coordinates, String rest) {
    String section =
        "<dependencyManagement><dependencies>"
            + dependency(coordinates, rest)
            + "</dependencies></dependencyManagement>";
    return pom -> pom.replace("<build>", section + "<build>");
  }

  private static UnaryOperator<String> first(String coordinates) {
    return pom -> pom.replace("<dependencies>", "<dependencies>" + dependency(coordinates, ""));
  }

  private static UnaryOperator<String> last(String coordinates) {
    return pom -> pom.replace("</dependencies>", dependency(coordinates, "") + "</dependencies>");
  }

  private static String dependency(String coordinates, String rest) {
    String[] parts = coordinates.split(":", -1);
    return "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>%s</dependency>"
        .formatted(
            parts[0],
            parts[1],
            parts[2],
            parts.length > 3 ? "<classifier>" + parts[3] + "</classifier>" : rest);
  }
}
