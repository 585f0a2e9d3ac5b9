package dev.splatrpc.processor.clients.typescript;

import static dev.splatrpc.processor.clients.Text.quote;
import static dev.splatrpc.processor.clients.typescript.TsNames.STEP;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Writes the tables that tell the support how a service's types and methods travel. */
record TsTables(Outline outline, TsNames names) {
  String codecs() {
    // Keys stay text, so a type that is only ever a key needs no codec.
    Set<String> used =
        outline.reach(
            shape -> shape instanceof Shape.MapOf map ? List.of(map.value()) : shape.parts());
    return Text.join(
        "\n\n",
        outline.declarations().values().stream()
            .filter(each -> used.contains(each.name()))
            .map(this::declaration));
  }

  String methods() {
    return Text.join("\n\n", outline.calls().stream().map(this::method));
  }

  private String declaration(Declaration declaration) {
    String head = "export const " + names.codec(declaration.name());
    if (declaration instanceof Declaration.Composite composite) {
      Iterator<String> keys = TsNames.keys(composite).iterator();
      return Text.list(
          0,
          STEP,
          head + ": RpcRecord = recordOf(() => [",
          composite.members().stream().map(member -> member(member, keys.next())).toList(),
          "]);");
    } else if (declaration instanceof Declaration.Enumeration enumeration) {
      String fallback = enumeration.fallback().map(TsTypes::literal).orElse("");
      return head
          + ": RpcCodec = enumOf("
          + Text.join(", ", names.type(declaration.name()), fallback)
          + ");";
    } else if (declaration instanceof Declaration.Union union) {
      TsUnion cases = new TsUnion(outline, union);
      String open =
          "%s: RpcCodec = unionOf(%s, %s, () => ["
              .formatted(head, quote(union.tagging().word()), quote(cases.key()));
      return Text.list(
          0,
          STEP,
          open,
          union.cases().stream().map(option -> option(cases, option)).toList(),
          "]);");
    }
    return head
        + ": RpcCodec = aliasOf(() => "
        + codec(((Declaration.Alias) declaration).shape())
        + ");";
  }

  private String member(Member member, String key) {
    return object(
        "name: " + quote(member.name()),
        "codec: " + codec(member.others() ? member.otherValues(Direction.SENT) : member.shape()),
        key.equals(member.name()) ? "" : "key: " + quote(key),
        member.aliases().isEmpty()
            ? ""
            : "aliases: " + member.aliases().stream().map(Text::quote).toList(),
        member.sent() == null ? "sent: false" : "",
        member.whenAbsent() == null ? "" : "absent: " + quote(member.whenAbsent()),
        member.others() ? "others: true" : "");
  }

  private String option(TsUnion union, Declaration.Case option) {
    String label = union.label(option);
    boolean plain =
        option.tags().equals(List.of(label))
            && union.union().tagging() != Declaration.Tagging.DEDUCED;
    return object(
        "label: " + quote(label),
        "record: " + names.codec(option.composite()),
        plain ? "" : option.tags().stream().map(Text::quote).collect(joining(", ", "tags: [", "]")),
        option.ifUnknown() ? "ifUnknown: true" : "",
        option.ifUntagged() ? "ifUntagged: true" : "",
        union.keptIn(option).map(key -> "keptIn: " + quote(key)).orElse(""));
  }

  private String method(Call call) {
    List<String> params = call.params().stream().map(this::param).toList();
    List<String> errors =
        call.errors().stream()
            .map(
                error ->
                    object(
                        "code: " + error.code(),
                        "type: " + names.type(error.composite()),
                        "record: " + names.codec(error.composite()),
                        error.wholeData() ? "wholeData: true" : ""))
            .toList();
    Stream<String> properties =
        Stream.of(
            "name: " + quote(call.wireName()),
            Text.list(2, STEP, "params: [", params, "]"),
            call.result() == null ? "" : "result: " + codec(call.result()),
            errors.isEmpty() ? "" : Text.list(2, STEP, "errors: [", errors, "]"),
            call.form().equals("map") ? "" : "form: " + quote(call.form()),
            call.returnsStream() ? "stream: true" : "",
            call.options().timeoutMillis() == 0
                ? ""
                : "timeoutMs: " + call.options().timeoutMillis(),
            call.options().ignoreUnknown() ? "ignoreUnknown: true" : "");
    return Text.column(
        STEP,
        "const " + names.method(call) + ": RpcMethod = {",
        properties.filter(each -> !each.isEmpty()).toList(),
        "};");
  }

  private String param(Call.Parameter param) {
    String kind = param.isStream() ? "stream" : param.role();
    return object(
        "name: " + quote(param.name()),
        "codec: " + codec(param.shape()),
        kind.equals("required") ? "" : "kind: " + quote(kind));
  }

  private String codec(Shape shape) {
    if (shape instanceof Shape.Plain plain) {
      String codec = TsScalar.of(plain.scalar()).codec;
      return plain.mayBeInfinite() ? "nonFinite(" + codec + ")" : codec;
    } else if (shape instanceof Shape.Ref ref) {
      return names.codec(ref.name());
    } else if (shape instanceof Shape.MapOf map) {
      return "mapOf(" + codec(map.value()) + ")";
    }
    String kind =
        shape instanceof Shape.OrNull
            ? "nullable"
            : shape instanceof Shape.ListOf ? "listOf" : "twoForms";
    return shape.parts().stream().map(this::codec).collect(joining(", ", kind + "(", ")"));
  }

  private static String object(String... properties) {
    return "{ " + Text.join(", ", properties) + " }";
  }
}
