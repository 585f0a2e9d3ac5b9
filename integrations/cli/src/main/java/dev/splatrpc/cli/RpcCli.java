package dev.splatrpc.cli;

import dev.splatrpc.RpcException;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code rpc-cli.jar}. */
@Command(
    name = "rpc-cli",
    description = "Calls a Splat RPC, JSON-RPC or XML-RPC server.",
    subcommands = {
      CallCommand.class,
      ListCommand.class,
      DescribeCommand.class,
      HealthCommand.class
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  rpc-cli list http://127.0.0.1:9000",
      "  rpc-cli describe http://127.0.0.1:9000 search",
      "  rpc-cli call splat://127.0.0.1:9000 search tea limit=5 origin=Japan",
      "  RPC_TOKEN=... rpc-cli health https://shop.example/rpc"
    },
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:The command succeeded.",
      "1:The method failed.",
      "2:The command, the method's name or its arguments are wrong.",
      "3:The server could not be reached, is overloaded or is not serving.",
      "4:The call timed out.",
      "5:The credentials are missing or wrong, or do not allow the call."
    })
public final class RpcCli {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  private RpcCli() {}

  /** Runs one command, and exits with its status. */
  public static void main(String[] args) {
    CommandLine line =
        new CommandLine(new RpcCli())
            // An argument may well start with "@".
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler((failure, command, parsed) -> report(failure));
    System.exit(line.execute(args));
  }

  private static int report(Exception failure) throws Exception {
    if (failure instanceof RpcException error) {
      Terminal.error("error " + error.code() + ": " + error.getMessage());
      if (error.data() != null) {
        Terminal.error(Json.print(Json.of(error.data())));
      }
      return statusOf(error);
    } else if (failure instanceof IllegalArgumentException
        || failure instanceof UncheckedIOException) {
      Terminal.error("error: " + failure.getMessage());
      return 2;
    }
    throw failure;
  }

  private static int statusOf(RpcException error) {
    return switch (error.code()) {
      case RpcException.METHOD_NOT_FOUND, RpcException.INVALID_PARAMS -> 2;
      case RpcException.UNAVAILABLE, RpcException.OVERLOADED -> 3;
      case RpcException.DEADLINE_EXCEEDED -> 4;
      case RpcException.UNAUTHENTICATED, RpcException.FORBIDDEN -> 5;
      default -> 1;
    };
  }
}
