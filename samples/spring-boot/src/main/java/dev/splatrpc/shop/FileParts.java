package dev.splatrpc.shop;

import dev.splatrpc.RpcStreams;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.concurrent.Flow;
import java.util.stream.Stream;

/** A file as a stream of parts, so that neither end holds much of it at once. */
final class FileParts implements Iterable<byte[]>, Closeable {
  private static final int PART_BYTES = 256 << 10;

  private final InputStream in;

  private FileParts(InputStream in) {
    this.in = in;
  }

  /** The file is closed when the stream ends, however it does. */
  static Flow.Publisher<byte[]> of(Path file) {
    try {
      return RpcStreams.publisher(new FileParts(Files.newInputStream(file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A stream that is cut short throws, and leaves no file. */
  static void save(Flow.Publisher<byte[]> stream, Path file) throws IOException {
    try (var parts = RpcStreams.blocking(stream);
        OutputStream out = Files.newOutputStream(file)) {
      for (byte[] part : parts) {
        out.write(part);
      }
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(file);
      throw e;
    }
  }

  @Override
  public Iterator<byte[]> iterator() {
    return Stream.generate(this::nextPart).takeWhile(part -> part.length > 0).iterator();
  }

  private byte[] nextPart() {
    try {
      return in.readNBytes(PART_BYTES);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
