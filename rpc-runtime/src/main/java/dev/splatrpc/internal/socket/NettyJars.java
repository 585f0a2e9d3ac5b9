package dev.splatrpc.internal.socket;

import dev.splatrpc.internal.thread.Log;
import io.netty.util.Version;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The versions of the Netty jars that we use. The application's build chooses them, not ours. */
public final class NettyJars {
  private static final String TRANSPORT = "netty-transport";
  private static final String UNIX = "netty-transport-native-unix-common";
  private static final List<String> NEEDED =
      List.of("netty-buffer", "netty-codec-http", "netty-common", "netty-handler", TRANSPORT);
  private static final Pattern USED =
      Pattern.compile(
          "netty-(buffer|codec(-base|-http)?|common|handler|resolver"
              + "|transport(-(classes|native)-(epoll|kqueue|unix-common))?)");

  /** The first release of each line whose HTTP decoder is strict enough. */
  private static final Map<String, Integer> OLDEST = Map.of("4.1", 135, "4.2", 15);

  private static final Pattern VERSION = Pattern.compile("(\\d\\.\\d)\\.(\\d+)\\..*");

  /** Some are missing if the jars were merged into one. */
  private static final Map<String, String> VERSIONS = identify();

  private NettyJars() {}

  private static Map<String, String> identify() {
    Map<String, String> versions = new TreeMap<>();
    Version.identify(Version.class.getClassLoader())
        .forEach((jar, version) -> versions.put(jar, version.artifactVersion()));
    versions.keySet().removeIf(jar -> !USED.matcher(jar).matches());
    String processor =
        System.getProperty("os.arch", "").replace("amd64", "x86_64").replace("aarch64", "aarch_64");
    addLibrary(versions, "epoll", processor + ".so");
    addLibrary(versions, "kqueue", processor + ".jnilib");
    return versions;
  }

  /** The jars for all processors go by one name, and only the one for ours counts. */
  private static void addLibrary(Map<String, String> versions, String kind, String suffix) {
    URL library =
        Version.class.getResource(
            "/META-INF/native/libnetty_transport_native_" + kind + "_" + suffix);
    if (library == null) {
      return;
    }
    String jar = TRANSPORT + "-native-" + kind;
    try {
      URLConnection beside = new URL(library, "../io.netty.versions.properties").openConnection();
      beside.setUseCaches(false);
      try (InputStream in = beside.getInputStream()) {
        Properties listed = new Properties();
        listed.load(in);
        versions.compute(jar, (name, other) -> listed.getProperty(name + ".version", other));
      }
    } catch (IOException e) {
      Log.debug("The version of " + jar + " could not be read", e);
    }
  }

  /** Returns whether the jars that we need have one supported version, as far as they tell. */
  public static boolean areOneSupportedRelease() {
    List<String> versions =
        NEEDED.stream().map(VERSIONS::get).filter(Objects::nonNull).distinct().toList();
    return versions.size() <= 1 && versions.stream().allMatch(NettyJars::isSupported);
  }

  private static boolean isSupported(String version) {
    Matcher parts = VERSION.matcher(version);
    return parts.matches()
        && Integer.parseInt(parts.group(2))
            >= OLDEST.getOrDefault(parts.group(1), Integer.MAX_VALUE);
  }

  /** Returns whether a native transport's jars are known to be from different releases. */
  static boolean disagreeOn(String kind) {
    return List.of(TRANSPORT, UNIX, TRANSPORT + "-classes-" + kind, TRANSPORT + "-native-" + kind)
            .stream()
            .map(VERSIONS::get)
            .filter(Objects::nonNull)
            .distinct()
            .count()
        > 1;
  }

  /** Says what there is, and how to put it right. */
  public static String advice() {
    StringJoiner jars = new StringJoiner(", ");
    TreeSet<String> names = new TreeSet<>(NEEDED);
    names.addAll(VERSIONS.keySet());
    names.forEach(jar -> jars.add(jar + " " + VERSIONS.getOrDefault(jar, "(version unknown)")));
    return "The application has "
        + jars
        + ". Give all of Netty's jars one version, 4.1.135.Final, 4.2.15.Final or newer: import io.netty:netty-bom"
        + " in <dependencyManagement>, or as a platform in Gradle";
  }
}
