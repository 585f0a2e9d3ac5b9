package dev.splatrpc.processor.write;

import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Names the methods of one generated class, adding {@code _} to any that Java would confuse with
 * another.
 */
final class MethodNames {
  private static final List<String> OF_OBJECT =
      Names.words(
          "clone() equals(java.lang.Object) finalize() getClass() hashCode() notify() notifyAll()"
              + " toString() wait() wait(long) wait(long,int)");

  private final Set<String> taken = new HashSet<>(OF_OBJECT);

  MethodNames(Set<String> inherited) {
    taken.addAll(inherited);
  }

  String claim(String wanted, TypeName... parameterTypes) {
    return claim(wanted, List.of(parameterTypes));
  }

  String claim(String wanted, List<TypeName> parameterTypes) {
    String name = wanted;
    while (!taken.add(Method.key(name, parameterTypes))) {
      name += "_";
    }
    return name;
  }
}
