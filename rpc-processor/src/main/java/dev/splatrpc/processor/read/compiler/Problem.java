package dev.splatrpc.processor.read.compiler;

import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** One misuse, or one thing to know: where it is, the rule, what was found, and the fix. */
public record Problem(
    Diagnostic.Kind kind,
    Element element,
    @Nullable AnnotationMirror annotation,
    String rule,
    String found,
    String fix) {
  public Problem(Element element, String rule, String found, String fix) {
    this(Diagnostic.Kind.ERROR, element, null, rule, found, fix);
  }

  public boolean isError() {
    return kind == Diagnostic.Kind.ERROR;
  }

  public String message() {
    return rule + ", but " + found + ". " + fix + ".";
  }
}
