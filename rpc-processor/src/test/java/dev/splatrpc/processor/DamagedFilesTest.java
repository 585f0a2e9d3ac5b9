package dev.splatrpc.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.splatrpc.processor.contract.Contract;
import dev.splatrpc.processor.contract.ContractFile;
import dev.splatrpc.processor.json.Json;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that the processor keeps, after editors, merges and crashes. */
class DamagedFilesTest {
  private static final String API = "interface Api { @RpcMethod void buy(int count); }";
  private static final String ACCEPT = "-Asplat.contract.accept=true";
  private static String stored;

  @TempDir Path folder;

  @BeforeAll
  static void readStored() throws IOException {
    stored = Files.readString(Path.of("src/test/resources/contract-format-1.json"));
  }

  private Path contract(String text) throws IOException {
    return Files.writeString(folder.resolve("contract.json"), text);
  }

  private Project api() throws IOException {
    return new Project(folder).add("p.Api", API);
  }

  private static String conflict(String ours, String theirs) {
    return "<<<<<<< HEAD\n" + ours + "=======\n" + theirs + ">>>>>>> other\n";
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void otherEncodingsOpenWhole(String charset) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      byte[] bytes = (mark + stored.replace("\n", "\r\n")).getBytes(Charset.forName(charset));
      assertThat(ContractFile.read(Files.write(folder.resolve("contract.json"), bytes)).parse())
          .isEqualTo(Contract.of(Json.parse(stored)));
    }
  }

  @Test
  void aDamagedContractFailsUntilItIsAccepted() throws IOException {
    assertMended("", "it is empty");
    assertMended(conflict(stored, stored), "it has a merge marker on line 1");
  }

  private void assertMended(String text, String cause) throws IOException {
    String option = "-Asplat.contract=" + contract(text);
    assertThat(api().diagnostics(option)).singleElement().asString().contains(cause, ACCEPT);
    assertThat(api().compile(option, ACCEPT).notes).singleElement().asString().contains(cause);
    assertThat(ContractFile.read(folder.resolve("contract.json")).parse().methods()).hasSize(1);
  }

  @Test
  void aContractThatIsCutAnywhereIsRefusedAndMayBeWrittenOver() {
    for (int length = 0; length < stored.strip().length(); length++) {
      ContractFile file = new ContractFile(stored.substring(0, length));
      assertThatIllegalArgumentException().isThrownBy(file::parse);
      assertThat(file.isOurs()).as(file.text()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      "methods"             | "method"       | it has no proper 'methods'
      "params"              | "x"            | the method 'buy' has no proper 'params'
      "p.Api.Receipt":      | "p.Api.Other": | refers to p.Api.Receipt, which is not there
      "positional"          | "Positional"   | has the unknown x-kind 'Positional'
      "type": "integer",    | ``             | has lost a 'type'
      "x-splat-format": 1   | "x-splat-format": 1.5 | is not 1 or 2
      "required": true,     | "required": true | on line 16
      """)
  void aLostPieceIsNamed(String piece, String replacement, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(new ContractFile(stored.replace(piece, replacement))::parse)
        .withMessageContaining(cause);
  }

  @Test
  void whatIsNotOursToMendIsLeftAlone() throws IOException {
    String newer = stored.replace("format\": 1", "format\": 4294967297");
    assertLeftAlone(api(), conflict(stored, newer), "newer than 2");
    assertLeftAlone(api(), "<project/>", "it holds something else");
    Project partial =
        new Project(folder)
            .using(api().compile("-proc:none"))
            .add("p.Other", "interface Other { @RpcMethod void f(); }");
    assertLeftAlone(partial, conflict(stored, stored), "this build leaves out p.Api. Clean first");
  }

  private void assertLeftAlone(Project project, String text, String cause) throws IOException {
    Path contract = contract(text);
    assertThat(project.diagnostics("-Asplat.contract=" + contract, ACCEPT))
        .singleElement()
        .asString()
        .contains(cause);
    assertThat(contract).hasContent(text);
  }

  @Test
  void damagedNamesNeverReachTheWire() throws IOException {
    Project library =
        new Project(folder)
            .add("q.Parent", "public interface Parent { @RpcMethod void f(int left, int right); }")
            .compile();
    Path file = library.classes.resolve("q/Parent.rpc-names");
    String names = Files.readString(file);
    String child = "@RpcService interface Api extends q.Parent {}";
    for (String damaged :
        List.of(
            names.replace("ght\n", ""),
            names.replace(" right", ""),
            names.replaceFirst("1", "2"),
            "1\n" + conflict(names.substring(2), names.substring(2).replace("left", "a")))) {
      Files.writeString(file, damaged);
      assertThat(new Project(folder).using(library).add("p.Api", child).diagnostics())
          .singleElement()
          .asString()
          .contains(".rpc-names file is damaged");
    }
    Files.write(file, ("\ufeff" + names.replace("\n", "\r\n")).getBytes(UTF_8));
    Project project = new Project(folder).using(library).add("p.Api", child).compile();
    assertThat(project.generated("p/Api.openrpc.json")).contains("\"right\"");
  }
}
