package dev.splatrpc.zookeeper;

import static java.net.InetSocketAddress.createUnresolved;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.splatrpc.RpcServer;
import java.io.Closeable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.Arrays;
import java.util.List;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which nodes are servers, and what a server writes. Nothing here dials what it lists. */
@SuppressWarnings("AddressSelection") // Only literals are looked up.
class ZooKeeperNodesTest extends Fixture {
  private static String onlyNode() throws Exception {
    assertThat(nodes()).hasSize(1);
    return new String(admin.getData().forPath("/shop/" + nodes().get(0)), UTF_8);
  }

  @Test
  void aServerInASubDirectoryBelongsToAnotherService() throws Exception {
    RpcServer shop = server();
    put("/shop/admin/early", server());
    Seen seen = watch(admin, "/shop");
    own(new ZooKeeperDirectory(admin, "/shop/admin/deep").register(at(server())));
    register(admin, at(shop));
    await(() -> seen.last().contains(at(shop)));
    assertThat(seen.lists).allMatch(list -> List.of(at(shop)).containsAll(list));
    assertThat(logged).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({",/shop/", ",shop", ",//shop//", "shop,/", "shop,/eu/"})
  void aPathMayBeSpeltLooselyOrLieInANamespace(String namespace, String path) throws Exception {
    CuratorFramework curator = admin.usingNamespace(namespace);
    RpcServer server = server();
    Seen seen = watch(curator, path);
    Closeable listing = own(new ZooKeeperDirectory(curator, path).register(at(server)));
    seen.await(at(server));
    assertThat(nodes()).hasSize(1);
    listing.close();
    seen.await();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "junk", "a:0", "a:65536", ":80", "a b:80", "http://a:80", "fd00::2"})
  void aNodeThatHoldsNoAddressIsWarnedOfOnce(String text) throws Exception {
    put("/shop/odd", text);
    Seen seen = watch(admin, "/shop");
    RpcServer server = server();
    register(admin, at(server));
    await(() -> seen.last().contains(at(server)));
    assertThat(seen.last()).hasSize(1);
    assertThat(logged).singleElement().asString().contains("WARNING", "/shop/odd");
  }

  @Test
  void aNodeThatMayNotBeReadHidesNoOther() throws Exception {
    RpcServer server = server();
    put("/shop/open", server);
    ACL writeOnly = new ACL(ZooDefs.Perms.WRITE, ZooDefs.Ids.ANYONE_ID_UNSAFE);
    put("/shop/shut", server());
    admin.setACL().withACL(Arrays.asList(writeOnly)).forPath("/shop/shut");
    assertThat(watch(admin, "/shop").last()).containsExactly(at(server));
    admin.delete().forPath("/shop/shut");
    assertThat(logged).anyMatch(line -> line.contains("/shop/shut"));
  }

  @ParameterizedTest
  @CsvSource({"0.0.0.0,true", "::,true", "0.0.0.0,false", "::,false", "[::],false"})
  void aWildcardIsListedAsAnAddressOfThisMachine(String host, boolean resolved) throws Exception {
    register(admin, resolved ? new InetSocketAddress(host, 9000) : createUnresolved(host, 9000));
    String text = onlyNode();
    assertThat(text).endsWith(":9000").doesNotContain("%");
    InetAddress listed = InetAddress.getByName(text.substring(0, text.lastIndexOf(':')));
    assertThat(listed.isAnyLocalAddress()).isFalse();
    assertThat(NetworkInterface.getByInetAddress(listed)).isNotNull();
    assertThat(logged).singleElement().asString().contains(text);
  }

  @Test
  void aWildcardThatAnotherProgramListedIsWarnedOf() throws Exception {
    put("/shop/old", "0.0.0.0:9000");
    assertThat(watch(admin, "/shop").last()).containsExactly(createUnresolved("0.0.0.0", 9000));
    assertThat(logged).singleElement().asString().contains("WARNING", "/shop/old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "127.0.0.1", "::1", "0:0:0:0:0:0:0:1", "::1%1"})
  void anAddressComesBackAsItWasListed(String host) throws Exception {
    register(admin, createUnresolved(host, 9000));
    assertThat(onlyNode()).isEqualTo(host + ":9000");
    assertThat(watch(admin, "/shop").last()).containsExactly(createUnresolved(host, 9000));
  }

  @Test
  void bracketsAreNoPartOfAHost() throws Exception {
    put("/shop/a", "[::1]:9000");
    assertThat(watch(admin, "/shop").last()).containsExactly(createUnresolved("::1", 9000));
  }

  @Test
  void whatNoClientCouldDialIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> register(admin, createUnresolved("localhost", 0)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> register(admin, createUnresolved("a b", 9000)));
  }
}
