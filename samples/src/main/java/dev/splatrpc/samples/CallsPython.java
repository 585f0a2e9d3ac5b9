package dev.splatrpc.samples;

import dev.splatrpc.RpcChannel;
import java.util.List;
import java.util.Map;

/**
 * Calls a Python function with variadic and keyword arguments. Give it the path of {@code
 * summarize.py}.
 */
public final class CallsPython {
  private CallsPython() {}

  public static void main(String[] args) {
    try (RpcChannel python = RpcChannel.builder().spawn(new ProcessBuilder("python3", args[0]))) {
      SummariesClient summaries = new SummariesClient(python);
      System.out.println(summaries.summarize(List.of(1.0, 2.0, 4.0), 1, Map.of("median", 50)));
    }
  }
}
