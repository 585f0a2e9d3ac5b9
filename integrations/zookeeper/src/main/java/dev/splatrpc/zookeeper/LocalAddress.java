package dev.splatrpc.zookeeper;

import static dev.splatrpc.zookeeper.ZooKeeperDirectory.LOG;
import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingInt;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.client.ConnectStringParser;

/** Chooses the address to list for a server that listens on all of this machine's. */
final class LocalAddress {
  private LocalAddress() {}

  static InetSocketAddress insteadOf(InetSocketAddress wildcard, CuratorFramework curator) {
    // Java's :: takes IPv4 too, but 0.0.0.0 promises no IPv6.
    boolean ipv6 = wildcard.getHostString().contains(":");
    Predicate<InetAddress> usable =
        address ->
            (ipv6 || address instanceof Inet4Address)
                && !address.isAnyLocalAddress()
                && !address.isLoopbackAddress()
                && !address.isLinkLocalAddress();
    Optional<String> found =
        routes(curator.getZookeeperClient().getCurrentConnectionString()).stream()
            .filter(usable)
            .findFirst()
            .or(() -> ofInterfaces().stream().filter(usable).findFirst())
            .map(address -> Addresses.withoutZone(address.getHostAddress()));
    InetSocketAddress chosen =
        InetSocketAddress.createUnresolved(found.orElse("127.0.0.1"), wildcard.getPort());
    String message = "Listing " + Addresses.text(wildcard) + " as " + Addresses.text(chosen);
    if (found.isPresent()) {
      LOG.log(INFO, message);
    } else {
      LOG.log(WARNING, message + ", which only this machine can reach; it has no other address");
    }
    return chosen;
  }

  /** Returns our end of the route to each member of the ensemble. */
  private static List<InetAddress> routes(String connectString) {
    List<InetAddress> ends = new ArrayList<>();
    for (InetSocketAddress member : new ConnectStringParser(connectString).getServerAddresses()) {
      // Connecting a datagram socket picks a route, and sends nothing.
      try (DatagramSocket socket = new DatagramSocket()) {
        socket.connect(new InetSocketAddress(member.getHostString(), member.getPort()));
        ends.add(socket.getLocalAddress());
      } catch (IOException e) {
        LOG.log(DEBUG, "No route to ZooKeeper at " + Addresses.text(member), e);
      }
    }
    return ends;
  }

  /** IPv4 comes first, and then the older interface, so that a bridge for containers is late. */
  private static List<InetAddress> ofInterfaces() {
    try {
      List<InetAddress> all = new ArrayList<>();
      for (NetworkInterface each :
          NetworkInterface.networkInterfaces()
              .sorted(comparingInt(NetworkInterface::getIndex))
              .toList()) {
        if (each.isUp() && !each.isLoopback()) {
          all.addAll(each.inetAddresses().toList());
        }
      }
      all.sort(comparing(address -> address instanceof Inet6Address));
      return all;
    } catch (SocketException e) {
      throw new UncheckedIOException("Could not find an address to list for a wildcard", e);
    }
  }
}
