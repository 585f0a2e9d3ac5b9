package dev.splatrpc.processor.read;

import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/** One misuse: where it is, the rule, what was found, and the fix. */
public record Problem(
    Element element, @Nullable AnnotationMirror annotation, String rule, String found, String fix) {
  public String message() {
    return rule + ", but " + found + ". " + fix + ".";
  }
}
