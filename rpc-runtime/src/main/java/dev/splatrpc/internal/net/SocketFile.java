package dev.splatrpc.internal.net;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.splatrpc.internal.thread.Log;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** The file of a Unix domain socket. */
public final class SocketFile {
  /** What fits {@code sun_path} on every system. Netty's native code would cut a longer path. */
  private static final int MAX_PATH_BYTES = 103;

  private static final int S_IFMT = 0xf000;
  private static final int S_IFSOCK = 0xc000;

  private SocketFile() {}

  public static UnixDomainSocketAddress addressOf(Path file) {
    int bytes = file.toString().getBytes(Charset.defaultCharset()).length;
    if (bytes == 0 || bytes > MAX_PATH_BYTES) {
      throw new IllegalArgumentException(
          "The path of a Unix socket must have from 1 to %d bytes, not %d"
              .formatted(MAX_PATH_BYTES, bytes));
    }
    return UnixDomainSocketAddress.of(file);
  }

  /**
   * Removes a socket that a dead server has left. Netty's native code would remove anything, even
   * the socket of a live one.
   */
  static void makeWayFor(UnixDomainSocketAddress address) throws IOException {
    Path file = address.getPath();
    if (!Files.exists(file, NOFOLLOW_LINKS)) {
      return;
    } else if (!isSocket(file)) {
      throw new IOException("a file that is not a socket is there");
    }
    try {
      SocketChannel.open(address).close();
    } catch (ConnectException nobody) {
      Files.delete(file);
      return;
    }
    throw new IOException("Address already in use");
  }

  private static boolean isSocket(Path file) throws IOException {
    return file.getFileSystem().supportedFileAttributeViews().contains("unix")
        ? ((int) Files.getAttribute(file, "unix:mode", NOFOLLOW_LINKS) & S_IFMT) == S_IFSOCK
        : Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS).isOther();
  }

  static void remove(UnixDomainSocketAddress address) {
    try {
      Files.deleteIfExists(address.getPath());
    } catch (IOException e) {
      Log.warn("The socket " + address + " could not be removed", e);
    }
  }
}
