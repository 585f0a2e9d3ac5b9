package dev.splatrpc.processor.read.jackson;

import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.types.Hints;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/** What Jackson's annotations hide and rename, for a service that does not follow Jackson. */
public record JacksonHints(TypeReader reader) implements Hints {
  @Override
  public String mapping() {
    return "JACKSON";
  }

  @Override
  public OfClass of(Anatomy anatomy, List<? extends Element> use) {
    return new ClassHints(reader, anatomy, marksOf(use));
  }

  @Override
  public String variant(List<? extends Element> use) {
    Marks marks = marksOf(use);
    return NameFilter.of(marks).variant()
        + marks.standIns("Serialize").stream().map(type -> " as " + type).collect(joining());
  }

  @Override
  public WireType restrict(JavaType type, WireType usual, List<? extends Element> use) {
    return NameFilter.of(Marks.ofType(type), marksOf(use)).restrict(usual);
  }

  /** A getter also has the annotations of those that it overrides. */
  private Marks marksOf(List<? extends Element> use) {
    List<Element> declarations = new ArrayList<>(use);
    for (ExecutableElement method : ElementFilter.methodsIn(use)) {
      TypeElement owner = Compilation.owner(method);
      for (JavaType parent : reader.resolver.hierarchy(reader.resolver.of(owner))) {
        ElementFilter.methodsIn(parent.declaration().getEnclosedElements()).stream()
            .filter(
                other ->
                    other.getSimpleName().equals(method.getSimpleName())
                        && reader.context.elements.overrides(method, other, owner))
            .forEach(declarations::add);
      }
    }
    return Marks.of(declarations);
  }
}
