package dev.splatrpc.shop;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcStreams;
import java.io.IOException;
import java.nio.file.Path;
import java.util.UUID;

/**
 * A caller: {@code URL stocktake SECONDS}, {@code URL upload FILE} or {@code URL download ID FILE}.
 */
public final class Clerk {
  private Clerk() {}

  public static void main(String[] args) throws IOException {
    try (RpcChannel channel =
        RpcChannel.builder().bearer(System.getenv("TOKEN")).connect(args[0])) {
      Office office = new OfficeClient(channel);
      switch (args[1]) {
        case "stocktake" -> follow(office, Integer.parseInt(args[2]));
        case "upload" -> System.out.println(office.upload(FileParts.of(Path.of(args[2]))));
        case "download" ->
            FileParts.save(office.download(UUID.fromString(args[2])), Path.of(args[3]));
        default -> throw new IllegalArgumentException("Say stocktake, upload or download");
      }
    }
  }

  private static void follow(Office office, int secondsPerShelf) {
    try (var reports = RpcStreams.blocking(office.stocktake(secondsPerShelf))) {
      for (Office.Progress report : reports) {
        System.out.println(report.percent() + "% " + report.startedBy());
      }
    }
  }
}
