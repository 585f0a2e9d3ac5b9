package dev.splatrpc.processor.clients.typescript;

import static dev.splatrpc.processor.clients.Text.quote;
import static dev.splatrpc.processor.clients.typescript.TsNames.STEP;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Outline;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Writes a service's interfaces, enums, unions and errors. */
record TsDeclarations(Outline outline, TsTypes types) {
  static String write(Outline outline, TsNames names) {
    TsDeclarations arguments = new TsDeclarations(outline, new TsTypes(outline, names, true));
    TsDeclarations results = new TsDeclarations(outline, new TsTypes(outline, names, false));
    List<String> parts = new ArrayList<>();
    Set<String> received = outline.reach(Direction.RECEIVED);
    for (Declaration declaration : outline.declarations().values()) {
      String name = declaration.name();
      TsDeclarations first = received.contains(name) ? results : arguments;
      parts.add(new TsDoc(declaration.doc()).above(first.declare(declaration)));
      if (!names.input(name).equals(names.type(name))) {
        TsDoc doc = new TsDoc("`" + names.type(name) + "` as an argument.");
        parts.add(doc.above(arguments.declare(declaration)));
      }
    }
    return String.join("\n\n", parts);
  }

  private String declare(Declaration declaration) {
    String name = types.named(declaration.name());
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
    boolean isClass = composite.isError() && !types.lenient();
    if (isClass) {
      lines.add("override readonly name = " + quote(name) + ";");
    }
    Iterator<String> keys = TsNames.keys(composite).iterator();
    for (Member member : composite.members()) {
      String key = keys.next();
      String type = types.of(member.shape());
      String modifiers = isClass ? "declare readonly " : member.sent() == null ? "readonly " : "";
      String property =
          TsInputs.isOptional(member, types.lenient())
              ? TsTypes.optional(key, type)
              : TsNames.key(key) + ": " + type + ";";
      lines.add(
          new TsDoc(member.doc())
              .defaultValue(types.lenient() && !member.others() ? member.defaultJson() : null)
              .above(modifiers + property));
    }
    String head =
        isClass
            ? "export class " + name + " extends RpcError {"
            : "export interface " + name + " {";
    return lines.isEmpty()
        ? head + "}"
        : head + "\n" + Text.indent(STEP, String.join("\n", lines)) + "\n}";
  }

  private static String enumeration(String name, Declaration.Enumeration enumeration) {
    List<String> constants = new ArrayList<>();
    for (Declaration.Constant constant : enumeration.constants()) {
      String key =
          constant.name().equals("__proto__") ? "[\"__proto__\"]" : TsNames.key(constant.name());
      constants.add(new TsDoc(constant.doc()).above(key + ": " + TsTypes.literal(constant)));
    }
    return Text.column(STEP, "export const " + name + " = {", constants, "} as const;")
        + "\nexport type %s = (typeof %1$s)[keyof typeof %1$s];".formatted(name);
  }

  private String option(TsUnion union, Declaration.Case option) {
    String body = types.named(option.composite());
    String tag = TsNames.key(union.key()) + ": " + quote(union.label(option));
    String kept =
        union.keptIn(option).map(key -> "; " + TsNames.key(key) + "?: string | null").orElse("");
    String rest = union.hasKey(option) ? "Omit<" + body + ", " + quote(union.key()) + ">" : body;
    return "({ " + tag + kept + " } & " + rest + ")";
  }
}
