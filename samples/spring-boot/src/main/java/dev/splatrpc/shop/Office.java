package dev.splatrpc.shop;

import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcMethod;
import java.util.UUID;
import java.util.concurrent.Flow;

/** The shop's long jobs and large files. */
public interface Office {
  record Progress(int percent, String startedBy) {}

  /** Counts the stock on four shelves, and reports before the first and after each. */
  @RpcMethod
  Flow.Publisher<Progress> stocktake(@Default("1") int secondsPerShelf);

  /** Keeps a file, and returns its id. */
  @RpcMethod
  UUID upload(Flow.Publisher<byte[]> parts);

  @RpcMethod
  Flow.Publisher<byte[]> download(UUID id);
}
