package dev.splatrpc.processor.read.compiler;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Body} from source. */
final class SourceBodies extends TreeScanner<@Nullable Void, @Nullable Void> {
  private static final Set<Tree.Kind> DECIDING =
      EnumSet.of(
          Tree.Kind.IF,
          Tree.Kind.CONDITIONAL_EXPRESSION,
          Tree.Kind.SWITCH,
          Tree.Kind.SWITCH_EXPRESSION,
          Tree.Kind.THROW);

  private final Set<String> set = new HashSet<>();
  private final Set<String> called = new HashSet<>();
  private final Set<String> locals = new HashSet<>();
  private final Set<String> used = new HashSet<>();
  private final Set<String> fresh = new HashSet<>();
  private boolean plain = true;
  private boolean callsThis;
  private int chainedArguments;

  private SourceBodies() {}

  /** The {@code tree} is null for a method that is only implied, as a default constructor is. */
  static Body of(ClassTree owner, ExecutableElement method, @Nullable MethodTree tree) {
    SourceBodies scanner = new SourceBodies();
    if (tree != null) {
      tree.getParameters().forEach(parameter -> scanner.locals.add(parameter.getName().toString()));
      scanner.scan(tree.getBody(), null);
      scanner.locals.clear();
    }
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      owner.getMembers().forEach(scanner::initializer);
    }
    return scanner.body();
  }

  private Body body() {
    return new Body(set, called, fresh, used, plain, callsThis, chainedArguments);
  }

  private void initializer(Tree member) {
    if (member instanceof BlockTree block && !block.isStatic()) {
      scan(block, null);
    } else if (member instanceof VariableTree field
        && !field.getModifiers().getFlags().contains(Modifier.STATIC)) {
      assign(field.getName().toString(), field.getInitializer());
    }
  }

  private void assign(String name, @Nullable ExpressionTree value) {
    if (value != null && !isNothing(value)) {
      set.add(name);
    }
    if (value instanceof NewClassTree
        || (value instanceof MethodInvocationTree call
            && Body.makes(nameOf(call.getMethodSelect())))) {
      fresh.add(name);
    }
  }

  private static boolean isNothing(ExpressionTree value) {
    return value.getKind() == Tree.Kind.NULL_LITERAL
        || (value instanceof MethodInvocationTree call
            && nameOf(call.getMethodSelect()).equals("empty"));
  }

  private static String nameOf(Tree tree) {
    return tree instanceof MemberSelectTree select
        ? select.getIdentifier().toString()
        : tree instanceof IdentifierTree name ? name.getName().toString() : "";
  }

  @Override
  public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
    boolean computes =
        tree instanceof BinaryTree
            || tree instanceof UnaryTree
            || tree instanceof CompoundAssignmentTree;
    plain &= !computes && (tree == null || !DECIDING.contains(tree.getKind()));
    return super.scan(tree, null);
  }

  @Override
  public @Nullable Void visitVariable(VariableTree tree, @Nullable Void unused) {
    locals.add(tree.getName().toString());
    return super.visitVariable(tree, null);
  }

  @Override
  public @Nullable Void visitAssignment(AssignmentTree tree, @Nullable Void unused) {
    String name = nameOf(tree.getVariable());
    if (!(tree.getVariable() instanceof IdentifierTree && locals.contains(name))) {
      assign(name, tree.getExpression());
    }
    return super.visitAssignment(tree, null);
  }

  @Override
  public @Nullable Void visitMethodInvocation(MethodInvocationTree tree, @Nullable Void unused) {
    String name = nameOf(tree.getMethodSelect());
    if (name.equals("this") || name.equals("super")) {
      callsThis = name.equals("this");
      chainedArguments = tree.getArguments().size();
    } else {
      plain &= Body.isInitializer(name);
      if (tree.getArguments().size() == 1 && !isNothing(tree.getArguments().get(0))) {
        called.add(name);
      }
    }
    return super.visitMethodInvocation(tree, null);
  }

  @Override
  public @Nullable Void visitIdentifier(IdentifierTree tree, @Nullable Void unused) {
    used.add(nameOf(tree));
    return null;
  }

  @Override
  public @Nullable Void visitMemberSelect(MemberSelectTree tree, @Nullable Void unused) {
    used.add(nameOf(tree));
    return super.visitMemberSelect(tree, null);
  }

  /** What a lambda or a class does, it does later. */
  @Override
  public @Nullable Void visitLambdaExpression(LambdaExpressionTree tree, @Nullable Void unused) {
    return null;
  }

  @Override
  public @Nullable Void visitClass(ClassTree tree, @Nullable Void unused) {
    return null;
  }
}
