package dev.splatrpc.processor.clients;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Hands out the names of one scope. A name that is taken or forbidden gets a trailing underscore.
 */
public final class Scope {
  private final UnaryOperator<String> spelling;
  private final Predicate<String> forbidden;
  private final Set<String> taken = new HashSet<>();

  /** Takes what makes an identifier of any text, and which identifiers cannot be used. */
  public Scope(UnaryOperator<String> spelling, Predicate<String> forbidden) {
    this.spelling = spelling;
    this.forbidden = forbidden;
  }

  /** Returns the text with an underscore for each character that no identifier can have. */
  public static String identifier(String text) {
    String name =
        Normalizer.normalize(text, Normalizer.Form.NFKC)
            .replaceAll("[^\\p{L}\\p{Nd}\\p{Mn}\\p{Mc}_]|\\u2e2f", "_");
    return name.matches("[\\p{L}_].*") ? name : "_" + name;
  }

  public String add(String wanted) {
    String name = spelling.apply(wanted);
    while (forbidden.test(name) || !taken.add(name)) {
      name += "_";
    }
    return name;
  }

  /** Returns a name for each. Those that can stay as they are come first, so that they do. */
  public List<String> addAll(List<String> wanted) {
    String[] names = new String[wanted.size()];
    for (int i = 0; i < names.length; i++) {
      String name = wanted.get(i);
      if (spelling.apply(name).equals(name) && !forbidden.test(name) && taken.add(name)) {
        names[i] = name;
      }
    }
    return IntStream.range(0, names.length)
        .mapToObj(i -> names[i] != null ? names[i] : add(wanted.get(i)))
        .toList();
  }

  /** As {@link #addAll}, for names that all differ. */
  public Map<String, String> addEach(Collection<String> wanted) {
    Iterator<String> names = addAll(List.copyOf(wanted)).iterator();
    Map<String, String> byWanted = new HashMap<>();
    wanted.forEach(each -> byWanted.put(each, names.next()));
    return byWanted;
  }

  public boolean has(String name) {
    return taken.contains(name);
  }
}
