package dev.splatrpc.zookeeper;

import static dev.splatrpc.zookeeper.Roster.GRACE;
import static dev.splatrpc.zookeeper.Roster.MEMORY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.zookeeper.DirectoryReader.Contents;
import dev.splatrpc.zookeeper.Probes.Result;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The rules that take minutes, or a network that loses packets, on a clock of our own. */
class ZooKeeperRosterTest {
  private static final InetSocketAddress A = InetSocketAddress.createUnresolved("a", 1);
  private static final InetSocketAddress B = InetSocketAddress.createUnresolved("b", 1);

  private long now = Long.MAX_VALUE - GRACE / 2;
  private long session;
  private final Roster roster = new Roster(() -> now);

  private void read(Map<String, InetSocketAddress> servers, String... written) {
    roster.update(new Contents(servers.keySet(), servers, session), Set.of(written));
  }

  private void pass(long nanos) {
    now += nanos;
    roster.review();
  }

  @BeforeEach
  void listBoth() {
    read(Map.of("a", A, "b", B));
  }

  @Test
  void theLastServersAreKeptWithoutLimitAndThenGetTheGrace() {
    read(Map.of());
    pass(100 * MEMORY);
    assertThat(roster.servers()).containsExactlyInAnyOrder(A, B);
    read(Map.of("a", A));
    pass(GRACE - 1);
    assertThat(roster.servers()).containsExactly(A, B);
    pass(1);
    assertThat(roster.servers()).containsExactly(A);
  }

  @Test
  void aServerLongGoneDoesNotComeBack() {
    read(Map.of("a", A));
    pass(MEMORY);
    read(Map.of());
    assertThat(roster.servers()).containsExactly(A);
  }

  @Test
  void aSessionThatExpiresWellAfterAnOutageGetsTheGrace() {
    session++;
    read(Map.of("a", A, "b", B));
    pass(MEMORY - 1);
    read(Map.of("a", A));
    assertThat(roster.servers()).containsExactly(A, B);
    pass(GRACE);
    assertThat(roster.servers()).containsExactly(A);
  }

  @Test
  void anUnreachableServerMayRecoverButOneThatRefusedMayNot() {
    read(Map.of());
    roster.probed(A, Result.UNREACHABLE);
    roster.probed(B, Result.REFUSES);
    pass(MEMORY - 1);
    assertThat(roster.servers()).isEmpty();
    roster.probed(A, Result.ACCEPTS);
    roster.probed(B, Result.ACCEPTS);
    assertThat(roster.servers()).containsExactly(A);
    roster.probed(A, Result.UNREACHABLE);
    pass(MEMORY);
    assertThat(roster.review()).isEmpty();
  }

  @Test
  void aBlankingCountsThoughItIsHeardOfAfterTheDeletion() {
    read(Map.of());
    read(Map.of(), "a");
    assertThat(roster.servers()).containsExactly(B);
  }

  @Test
  void aBlankingCountsThoughTheServerHadAnotherNode() {
    read(Map.of("a", A, "stale", A));
    read(Map.of(), "a");
    assertThat(roster.servers()).doesNotContain(A);
  }

  @Test
  void aWriteJustBeforeAnOutageIsNoUnlisting() {
    session++;
    read(Map.of(), "a");
    assertThat(roster.servers()).containsExactlyInAnyOrder(A, B);
  }
}
