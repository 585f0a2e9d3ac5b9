package dev.splatrpc.shop;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.RpcStreams;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.stereotype.Service;

@Service
class BackOffice implements Office {
  private final Path folder;

  BackOffice(@Value("${shop.files}") String folder) {
    this.folder = Path.of(folder);
  }

  @Override
  public Flow.Publisher<Progress> stocktake(int secondsPerShelf) {
    return RpcStreams.publisher(
        () ->
            IntStream.rangeClosed(0, 4)
                .mapToObj(shelves -> count(shelves, secondsPerShelf))
                .iterator());
  }

  private static Progress count(int shelves, int secondsPerShelf) {
    try {
      TimeUnit.SECONDS.sleep(shelves == 0 ? 0 : secondsPerShelf);
    } catch (InterruptedException callerLeft) {
      throw new CancellationException();
    }
    String user = requireNonNull(SecurityContextHolder.getContext().getAuthentication()).getName();
    return new Progress(25 * shelves, user);
  }

  @Override
  @PreAuthorize("hasRole('STAFF')")
  public UUID upload(Flow.Publisher<byte[]> parts) {
    UUID id = UUID.randomUUID();
    try {
      FileParts.save(parts, Files.createDirectories(folder).resolve(id.toString()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return id;
  }

  @Override
  public Flow.Publisher<byte[]> download(UUID id) {
    Path file = folder.resolve(id.toString());
    if (!Files.exists(file)) {
      throw new RpcException(404, "No file has that id");
    }
    return FileParts.of(file);
  }
}
