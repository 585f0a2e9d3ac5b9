package dev.splatrpc.processor.read.compiler;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a {@link Body} from the instructions in a class file (JVMS 6.5). */
final class CompiledBodies {
  private static final int ACONST_NULL = 1;
  private static final int IADD = 96;
  private static final int IINC = 132;
  private static final int IFEQ = 153;
  private static final int TABLESWITCH = 170;
  private static final int LOOKUPSWITCH = 171;
  private static final int GETFIELD = 180;
  private static final int PUTFIELD = 181;
  private static final int INVOKEINTERFACE = 185;
  private static final int INVOKEDYNAMIC = 186;
  private static final int NEW = 187;
  private static final int ATHROW = 191;
  private static final int WIDE = 196;
  private static final int IFNULL = 198;

  /** The length of each instruction from {@code ifeq} on, where it is fixed. */
  private static final String LENGTHS =
      "3333333333333333" + "2001111113333333" + "5532311331104335" + "5";

  private CompiledBodies() {}

  static Optional<Body> of(ClassFile file, String owner, String method) {
    ByteBuffer attribute = file.attributes().getOrDefault(method, Map.of()).get("Code");
    if (attribute == null) {
      return Optional.empty();
    }
    ByteBuffer code = attribute.slice(8, attribute.getInt(4));
    Set<String> set = new HashSet<>();
    Set<String> called = new HashSet<>();
    Set<String> used = new HashSet<>();
    boolean callsThis = false;
    int chainedArguments = 0;
    int unconstructed = 0;
    boolean nothing = false;
    boolean made = false;
    boolean plain = true;
    Set<String> fresh = new HashSet<>();
    for (int at = 0; at < code.limit(); at += length(code, at)) {
      int opcode = Byte.toUnsignedInt(code.get(at));
      String name = "";
      if (opcode >= GETFIELD && opcode <= INVOKEINTERFACE) {
        int member = code.getChar(at + 1);
        name = file.text(file.follow(file.follow(member, 1), 0));
        int arguments = argumentsOf(file.text(file.follow(file.follow(member, 1), 1)));
        used.add(name);
        fresh.add(made && opcode == PUTFIELD ? name : "");
        plain &= opcode <= PUTFIELD || name.equals("<init>") || Body.isInitializer(name);
        if (!name.equals("<init>")) {
          set.add(!nothing && opcode == PUTFIELD ? name : "");
          called.add(!nothing && arguments == 1 ? name : "");
        } else if (unconstructed-- == 0) {
          unconstructed = 0;
          callsThis = file.text(file.follow(file.follow(member, 0), 0)).equals(owner);
          chainedArguments = arguments;
        }
      }
      unconstructed += opcode == NEW ? 1 : 0;
      plain &= !decides(opcode) && (opcode < IADD || opcode > IINC) && opcode != INVOKEDYNAMIC;
      made = Body.makes(name);
      nothing = opcode == ACONST_NULL || name.equals("empty");
    }
    return Optional.of(new Body(set, called, fresh, used, plain, callsThis, chainedArguments));
  }

  private static boolean decides(int opcode) {
    return (opcode >= IFEQ && opcode <= LOOKUPSWITCH)
        || opcode == ATHROW
        || opcode == IFNULL
        || opcode == IFNULL + 1;
  }

  private static int argumentsOf(String descriptor) {
    return descriptor.startsWith("(")
        ? descriptor
            .substring(1, descriptor.indexOf(')'))
            .replaceAll("\\[*(L[^;]*;|.)", "x")
            .length()
        : 0;
  }

  private static int length(ByteBuffer code, int at) {
    int opcode = Byte.toUnsignedInt(code.get(at));
    int table = (at + 4) & ~3;
    return switch (opcode) {
      case 16, 18, 21, 22, 23, 24, 25, 54, 55, 56, 57, 58 -> 2;
      case 17, 19, 20, IINC -> 3;
      case TABLESWITCH ->
          table - at + 12 + 4 * (code.getInt(table + 8) - code.getInt(table + 4) + 1);
      case LOOKUPSWITCH -> table - at + 8 + 8 * code.getInt(table + 4);
      case WIDE -> Byte.toUnsignedInt(code.get(at + 1)) == IINC ? 6 : 4;
      default -> opcode < IFEQ ? 1 : LENGTHS.charAt(opcode - IFEQ) - '0';
    };
  }
}
