package dev.splatrpc.internal.value;

import dev.splatrpc.codec.ValueWriter;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a {@link Tree}. */
public class TreeWriter extends AbstractWriter {
  private final List<@Nullable Object> top = new ArrayList<>(1);
  private final Deque<Object> open = new ArrayDeque<>(2);
  private @Nullable String name;

  public TreeWriter(Limits limits) {
    super(limits, 0);
  }

  @SuppressWarnings("unchecked") // The only lists in `open` are those made by beginList.
  protected void add(@Nullable Object value) {
    Object parent = open.isEmpty() ? top : open.element();
    if (parent instanceof Tree.Members members) {
      if (name == null) {
        throw incomplete();
      }
      members.add(name, value);
      name = null;
    } else {
      ((List<@Nullable Object>) parent).add(value);
    }
  }

  private void begin(Object container) {
    enter();
    add(container);
    open.push(container);
  }

  private void end() {
    leave();
    open.pop();
  }

  @Override
  public void value(boolean value) {
    add(value);
  }

  @Override
  public void value(long value) {
    add(value);
  }

  @Override
  public void value(double value) {
    add(finite(value));
  }

  @Override
  public void value(BigDecimal value) {
    add(value.scale() == 0 ? Numbers.narrow(value.toBigInteger()) : value);
  }

  @Override
  public void value(String value) {
    add(value);
  }

  @Override
  public void value(byte[] value) {
    add(value.clone());
  }

  @Override
  public void nullValue() {
    add(null);
  }

  @Override
  public void beginList() {
    begin(new ArrayList<>());
  }

  @Override
  public void endList() {
    end();
  }

  @Override
  public void beginMap() {
    begin(new Tree.Members());
  }

  @Override
  public ValueWriter name(String name) {
    this.name = name;
    return this;
  }

  @Override
  public void endMap() {
    end();
  }

  @Override
  public Tree finish() {
    if (top.size() != 1 || !open.isEmpty()) {
      throw incomplete();
    }
    return new Tree(top.get(0), limits);
  }
}
