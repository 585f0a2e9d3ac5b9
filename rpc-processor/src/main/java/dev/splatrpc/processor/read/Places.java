package dev.splatrpc.processor.read;

import dev.splatrpc.processor.read.compiler.Compilation;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Where a service's methods and parameters stand in the source, for errors that are found in a
 * later round. It holds names, because an element does not outlive its round.
 *
 * @param methods by wire name
 */
public record Places(String service, Map<String, Place> methods) {
  /** A method as its element prints itself, and the wire names of its parameters. */
  record Place(String signature, List<String> parameters) {}

  public TypeElement service(Compilation compilation) {
    return compilation.elements.getTypeElement(service);
  }

  /**
   * Returns a parameter by its wire name; or else its method; or else, if that is inherited, the
   * service.
   */
  public Element find(Compilation compilation, String wireName, String parameter) {
    Place place = methods.get(wireName);
    for (ExecutableElement method :
        ElementFilter.methodsIn(service(compilation).getEnclosedElements())) {
      if (place != null && method.toString().equals(place.signature)) {
        int index = place.parameters.indexOf(parameter);
        return index < 0 ? method : method.getParameters().get(index);
      }
    }
    return service(compilation);
  }
}
