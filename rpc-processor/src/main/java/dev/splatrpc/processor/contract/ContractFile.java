package dev.splatrpc.processor.contract;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.openrpc.OpenRpcWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of a contract file, and what can be told from it even if it is damaged. */
public record ContractFile(String text) {
  private static final Pattern MERGE_MARKER = Pattern.compile("(?m)^([<=>|])\\1{6}");
  private static final Pattern FORMAT =
      Pattern.compile('"' + OpenRpcWriter.FORMAT_MEMBER + "\"\\s*:\\s*(\\d+)");
  private static final Pattern SERVICE = Pattern.compile("\"x-service\"\\s*:\\s*\"([\\w.$]+)\"");

  /** Reads UTF-8, or the UTF-16 in which PowerShell saves what a command prints. */
  public static ContractFile read(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    boolean big = bytes.length > 1 && (bytes[0] == 0 || bytes[0] == (byte) 0xfe);
    boolean little = bytes.length > 1 && (bytes[1] == 0 || bytes[1] == (byte) 0xfe);
    String text = new String(bytes, big ? UTF_16BE : little ? UTF_16LE : UTF_8);
    // A crash can leave a file with zeros in place of its end.
    return new ContractFile(text.replaceAll("^\\x{feff}+|\\x00++$", ""));
  }

  /**
   * Returns the contract.
   *
   * @throws IllegalArgumentException if the text is not a whole one
   */
  public Contract parse() {
    Matcher marker = MERGE_MARKER.matcher(text);
    if (text.isBlank()) {
      throw new IllegalArgumentException("it is empty");
    } else if (marker.find()) {
      throw new IllegalArgumentException(
          "it has a merge marker on line " + text.substring(0, marker.end()).lines().count());
    }
    try {
      Contract contract = Contract.of(Json.parse(text));
      // Reading it shows whether it is whole.
      contract.outlines();
      return contract;
    } catch (Json.Malformed e) {
      throw new IllegalArgumentException(
          text.substring(e.at).isBlank()
              ? "it is cut short"
              : e.getMessage() + ", on line " + text.substring(0, e.at + 1).lines().count(),
          e);
    }
  }

  /** Returns whether a later release wrote it, or one side of its conflict. */
  public boolean isNewer() {
    return FORMAT
        .matcher(text)
        .results()
        .map(format -> new BigInteger(format.group(1)))
        .anyMatch(format -> format.compareTo(BigInteger.valueOf(OpenRpcWriter.FORMAT)) > 0);
  }

  /** Returns whether it was a contract once, or holds nothing, so that it may be written over. */
  public boolean isOurs() {
    String start = MERGE_MARKER.matcher(text).lookingAt() ? "" : text.replaceAll("[\\s{}]", "");
    return text.contains(OpenRpcWriter.FORMAT_MEMBER)
        || text.contains("\"x-service\"")
        || Contract.EMPTY.print().replaceAll("[\\s{}]", "").startsWith(start);
  }

  /** Returns the services whose names can still be made out. */
  public List<String> services() {
    return SERVICE.matcher(text).results().map(service -> service.group(1)).distinct().toList();
  }
}
