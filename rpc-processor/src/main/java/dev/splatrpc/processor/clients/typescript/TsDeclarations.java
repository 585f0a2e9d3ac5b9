package dev.splatrpc.processor.clients.typescript;

import static dev.splatrpc.processor.clients.Text.quote;
import static dev.splatrpc.processor.clients.typescript.TsNames.STEP;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.clients.Declaration;
import dev.splatrpc.processor.clients.Member;
import dev.splatrpc.processor.clients.Outline;
import dev.splatrpc.processor.clients.Text;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Writes a service's interfaces, enums, unions and errors. */
final class TsDeclarations {
  private final Outline outline;
  private final TsNames names;
  private final TsTypes types;

  TsDeclarations(Outline outline, TsNames names) {
    this.outline = outline;
    this.names = names;
    types = new TsTypes(outline, names, false);
  }

  String write() {
    return Text.join(
        "\n\n",
        outline.declarations().values().stream()
            .map(each -> new TsDoc(each.doc()).above(declare(each))));
  }

  private String declare(Declaration declaration) {
    String name = names.type(declaration.name());
    if (declaration instanceof Declaration.Composite composite) {
      return composite(name, composite);
    } else if (declaration instanceof Declaration.Enumeration enumeration) {
      return enumeration(name, enumeration);
    } else if (declaration instanceof Declaration.Union union) {
      TsUnion cases = new TsUnion(outline, union);
      return union.cases().stream()
          .map(option -> "\n" + STEP + "| " + option(cases, option))
          .collect(joining("", "export type " + name + " =", ";"));
    }
    return "export type "
        + name
        + " = "
        + types.of(((Declaration.Alias) declaration).shape())
        + ";";
  }

  private String composite(String name, Declaration.Composite composite) {
    List<String> lines = new ArrayList<>();
    if (composite.isError()) {
      lines.add("override readonly name = " + quote(name) + ";");
    }
    Iterator<String> keys = TsNames.keys(composite).iterator();
    for (Member member : composite.members()) {
      boolean sent = outline.sent().contains(composite.name());
      boolean optional =
          (sent && member.sending() != Member.Sending.REQUIRED)
              || (outline.received().contains(composite.name()) && member.mayBeUnset());
      String modifiers =
          composite.isError()
              ? "declare readonly "
              : member.sending() == Member.Sending.NEVER ? "readonly " : "";
      lines.add(
          new TsDoc(member.doc())
              .defaultValue(sent && !member.others() ? member.defaultJson() : null)
              .above(
                  modifiers
                      + TsNames.key(keys.next())
                      + (optional ? "?: " : ": ")
                      + types.of(member.shape())
                      + ";"));
    }
    String head =
        composite.isError()
            ? "export class " + name + " extends RpcError {"
            : "export interface " + name + " {";
    return lines.isEmpty()
        ? head + "}"
        : head + "\n" + Text.indent(STEP, String.join("\n", lines)) + "\n}";
  }

  private static String enumeration(String name, Declaration.Enumeration enumeration) {
    List<String> constants =
        enumeration.constants().stream()
            .map(
                constant ->
                    (constant.name().equals("__proto__")
                            ? "[\"__proto__\"]"
                            : TsNames.key(constant.name()))
                        + ": "
                        + TsTypes.literal(constant))
            .toList();
    return Text.column(STEP, "export const " + name + " = {", constants, "} as const;")
        + "\nexport type %s = (typeof %1$s)[keyof typeof %1$s];".formatted(name);
  }

  private String option(TsUnion union, Declaration.Case option) {
    String body = names.type(option.composite());
    return "({ %s: %s%s } & %s)"
        .formatted(
            TsNames.key(union.key()),
            quote(union.label(option)),
            union
                .keptIn(option)
                .map(key -> "; " + TsNames.key(key) + "?: string | null")
                .orElse(""),
            union.hasKey(option) ? "Omit<" + body + ", " + quote(union.key()) + ">" : body);
  }
}
