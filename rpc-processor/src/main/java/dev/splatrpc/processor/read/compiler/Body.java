package dev.splatrpc.processor.read.compiler;

import java.util.Set;

/**
 * What the code of a method or constructor does, as far as defaults and accessors need. A
 * constructor's includes the initializers of its class.
 *
 * @param set the fields that get something other than null or an empty {@code Optional}
 * @param called the methods that get one such argument
 * @param fresh the fields that get a new object
 * @param used the fields and methods that it names
 * @param plain whether it only moves values about, with no branch, no arithmetic and no call but to
 *     constructors
 * @param callsThis whether a constructor goes on to one of its own class, rather than its parent's
 * @param chainedArguments how many arguments it gives that one
 */
public record Body(
    Set<String> set,
    Set<String> called,
    Set<String> fresh,
    Set<String> used,
    boolean plain,
    boolean callsThis,
    int chainedArguments) {
  /** That of a method which has no code. */
  public static final Body EMPTY = new Body(Set.of(), Set.of(), Set.of(), Set.of(), true, false, 0);

  /** Returns whether a method's name says that it makes a mutable collection. */
  static boolean makes(String method) {
    return method.matches("<init>|new\\w+|create|noneOf|synchronized\\w+");
  }

  /** Returns whether a method is one that Lombok moved an initializer into. */
  static boolean isInitializer(String method) {
    return method.startsWith("$default$");
  }
}
