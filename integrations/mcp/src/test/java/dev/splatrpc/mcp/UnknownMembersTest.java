package dev.splatrpc.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A misspelt member is found wherever it lies, and what a type does take is left alone. */
class UnknownMembersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          shape | {'type':'circle','radius':1,'shapes':[]}                    | value.shapes
          shape | {'type':'group','shapes':[{'type':'circle','raduis':1}]}    | value.shapes[0].raduis
          shape | {'type':'hexagon','sides':6}                                |
          pet   | ['cat',{'lives':9,'livs':1}]                                | value[1].livs
          pet   | ['cat',{'lives':9}]                                         |
          """)
  void inUnions(String tool, String value, String path) throws Exception {
    try (AllTools all = new AllTools();
        Client client = PipeClient.of(all.tools())) {
      client.initialize();
      String text = Client.textOf(client.result(tool, "{'value':" + value + "}", path != null));
      assertThat(text.contains("unknown member '" + path + "'")).as(text).isEqualTo(path != null);
    }
  }
}
