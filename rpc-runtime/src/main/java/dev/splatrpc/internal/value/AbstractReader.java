package dev.splatrpc.internal.value;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Limit;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.codec.ValueReader.Kind;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** The part of reading that no format changes: the path, the depth limit and exact numbers. */
public abstract class AbstractReader extends Spender implements ValueReader {
  /** From {@link #nextName(Names, int)}: the map has ended. */
  public static final int END = -1;

  /** From {@link #nextName(Names, int)}: the member is none of those given; see {@link #name}. */
  public static final int UNKNOWN = -2;

  // About what the heap holds for each part of a value, beside its text.
  private static final int CONTAINER_BYTES = 96;
  protected static final int ITEM_BYTES = 40;
  protected static final int ENTRY_BYTES = 112;

  /** About what a default value takes on the heap. Its sender paid no byte for it. */
  public static final int DEFAULT_BYTES = 16;

  /** Lists inside lists may all claim the same bytes, so room is made for no more than this. */
  private static final int MAX_ITEMS_AHEAD = 1 << 10;

  /** Where the streams that are read belong. */
  public StreamScope streams = StreamScope.NONE;

  /** Whether these are a call's arguments, which must not run on a stand-in for an odd value. */
  public boolean isRequest;

  /** Whether a number that no double holds may come as a string, for want of a type. */
  public boolean quotesNumbers;

  protected final Limits limits;

  private final Level outermost = new Level(null);

  /** The innermost list or map that is open; outside them all, the outermost. */
  protected Level level = outermost;

  private int depth;

  /** How many more lists and maps may be entered. */
  protected int depthLeft;

  /** Starts at a value that has {@code enclosing} lists and maps of its message around it. */
  protected AbstractReader(Limits limits, int enclosing) {
    this.limits = limits;
    depthLeft = limits.getInt(Limit.DEPTH) - enclosing;
  }

  /** Charges all that is read from now on, starting with the bytes of its text. */
  public final AbstractReader chargedTo(Meter meter, int textBytes) {
    this.meter = meter;
    uncharged += textBytes;
    return this;
  }

  /** Reads a number as a {@code Long}, {@code BigInteger}, {@code Double} or {@code BigDecimal}. */
  public abstract Number nextNumber();

  /** Checks that nothing follows the value just read. */
  public abstract void finish();

  /** Consumes a value that is no list or map, without judging it. */
  protected abstract void skipScalar();

  /** Returns the next value if it is odd, without consuming it. */
  protected abstract @Nullable Odd odd();

  /** As {@link #peek}, but it need be right only about null, lists and maps, and so is cheaper. */
  protected Kind shape() {
    return peek();
  }

  public boolean isNull() {
    return shape() == Kind.NULL;
  }

  /**
   * Consumes the next value of an answer if it is odd, and returns what the peer sent. A limit
   * still holds.
   */
  public final @Nullable Object takeOdd() {
    Odd odd = isRequest ? null : odd();
    if (odd == null || odd.limit() != null) {
      return null;
    }
    skipScalar();
    return odd.raw();
  }

  /** Reads a number, or an {@link Odd}, for a reader that is still to come. */
  protected Object holdNumber() {
    return nextNumber();
  }

  /** Reads bytes, or an {@link Odd}, for a reader that is still to come. */
  final Object holdBytes() {
    Odd odd = odd();
    if (odd == null) {
      return nextBytes();
    }
    spend(Odd.BYTES);
    skipScalar();
    return odd;
  }

  /** Reads a number in a form that is written back with the very same digits. */
  public Number nextLiteral() {
    return nextNumber();
  }

  /** Reads a value of the kind {@code DATE_TIME}. */
  public OffsetDateTime nextDateTime() {
    throw mismatch("a date");
  }

  /** Reads a value of the kind {@code DATE_TIME} as ISO 8601. */
  protected final String nextDateText() {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(nextDateTime());
  }

  /** Enters a map that is likely to have these members. */
  public void beginMap(Names names) {
    beginMap();
  }

  /** Returns how many items the current list claims to have left, or -1 if it does not say. */
  public final int itemsLeft() {
    return level.remaining;
  }

  /** Returns how many items to make room for, the current one included. A claim can be false. */
  public final int itemsToExpect() {
    return level.remaining < 0 ? 4 : Math.min(level.remaining + 1, MAX_ITEMS_AHEAD);
  }

  /** Reads a string, and refuses null as {@link #next} does. */
  public String nextText() {
    if (isNull()) {
      throw nullRefused();
    }
    return nextString();
  }

  /** Reads a string if it is one of these, and returns its index; or else {@link #UNKNOWN}. */
  public int skipText(Names texts) {
    return UNKNOWN;
  }

  /** Moves to the next member and returns its index, which is most likely {@code expected}. */
  public int nextName(Names names, int expected) {
    String name = nextName();
    if (name == null) {
      return END;
    }
    // The name is not kept, as a map's would be.
    uncharged -= ENTRY_BYTES - ITEM_BYTES;
    return expected < names.size() && names.text(expected).equals(name)
        ? expected
        : names.indexOf(name);
  }

  /** Returns the name of the current member. */
  public final String name() {
    return requireNonNull(nameAt(level));
  }

  /** Returns the name of a map's current member, or null if it has yet to reach one. */
  protected @Nullable String nameAt(Level map) {
    return map.index < 0 ? null : map.name;
  }

  /** Reads a value that this reader has read into memory. A failure keeps its path. */
  public final <T> T replay(@Nullable Object tree, Codec<T> codec) {
    AbstractReader held = new TreeReader(tree, limits);
    held.isRequest = isRequest;
    held.quotesNumbers = quotesNumbers;
    held.continueFrom(this);
    try {
      return held.next(codec);
    } catch (IllegalArgumentException e) {
      throw new NestedMismatch(Texts.describe(e), held.pathOf(e, 0));
    } finally {
      continueFrom(held);
    }
  }

  public final Limits limits() {
    return limits;
  }

  @Override
  public final <T> T next(Codec<T> codec) {
    if (isNull() && !(codec instanceof NullAware<?>)) {
      throw nullRefused();
    }
    return codec.read(this);
  }

  private static CodecException nullRefused() {
    return new CodecException("null is not allowed here");
  }

  @Override
  public final int nextInt() {
    return (int) Numbers.within(nextLong(), Integer.MIN_VALUE, Integer.MAX_VALUE, "an int");
  }

  @Override
  public long nextLong() {
    return Numbers.toLong(nextNumber());
  }

  @Override
  public double nextDouble() {
    return Numbers.toDouble(nextNumber());
  }

  @Override
  public final BigDecimal nextDecimal() {
    return Numbers.toDecimal(nextNumber());
  }

  @Override
  public byte[] nextBytes() {
    if (peek() != Kind.STRING) {
      throw mismatch("binary data in base64");
    }
    return base64(nextString());
  }

  /** Decodes base64, which may be wrapped in lines. */
  public static byte[] base64(String text) {
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException wrapped) {
      try {
        return Base64.getDecoder().decode(text.replaceAll("\\s+", ""));
      } catch (IllegalArgumentException e) {
        throw new CodecException("expected base64, found " + Texts.quote(text), e);
      }
    }
  }

  @Override
  public final void skipValue() {
    skipping = true;
    long before = uncharged;
    try {
      skip();
    } finally {
      skipping = false;
      uncharged = before;
    }
  }

  private void skip() {
    switch (shape()) {
      case LIST -> {
        beginList();
        while (nextItem()) {
          skip();
        }
      }
      case MAP -> {
        beginMap();
        while (skipName()) {
          skip();
        }
      }
      default -> skipScalar();
    }
  }

  /** Moves to the next member, whose name is not wanted, or leaves the map and returns false. */
  protected boolean skipName() {
    return nextName() != null;
  }

  /** Numbers the current item as the first, for a list whose tail is a value of its own. */
  public final void restartIndex() {
    level.index = 0;
  }

  /** Returns where a failure lies, such as {@code .orders[3].price}, less {@code skip} steps. */
  public final String pathOf(Throwable failure, int skip) {
    StringBuilder path = new StringBuilder();
    Level step = outermost;
    for (int i = 0; i < depth; i++) {
      step = i == 0 ? step : requireNonNull(step.child);
      String name = step.map ? nameAt(step) : null;
      if (i >= skip && name != null) {
        path.append('.').append(Texts.clip(name, 80));
      } else if (i >= skip && !step.map && step.index >= 0) {
        path.append('[').append(step.index).append(']');
      }
    }
    return failure instanceof NestedMismatch nested ? path + nested.below() : path.toString();
  }

  /** Counts one more level of nesting, and the memory of what it holds. */
  protected final void descend(long bytes) {
    if (--depthLeft < 0) {
      throw limits.exceeded(Limit.DEPTH);
    }
    spend(CONTAINER_BYTES + bytes);
  }

  protected final void enter(boolean map) {
    descend(0);
    Level child = depth == 0 ? outermost : level.child;
    if (child == null) {
      child = new Level(level);
      level.child = child;
    }
    child.map = map;
    child.index = -1;
    child.remaining = -1;
    child.shape = -1;
    child.inOrder = false;
    level = child;
    depth++;
  }

  protected final void atItem() {
    spend(ITEM_BYTES);
    level.index++;
  }

  protected final String atMember(String name) {
    spend(ENTRY_BYTES);
    level.index++;
    level.name = name;
    return name;
  }

  /** Notes a record's member, whose name {@link #nameAt} works out if it is ever needed. */
  protected final void atSlot() {
    level.index = -1;
    level.slot++;
  }

  /** Counts a record's members ahead of time. */
  protected final void spendOnMembers(int count) {
    spend((long) ITEM_BYTES * count);
  }

  protected final void leave() {
    depthLeft++;
    if (--depth != 0) {
      level = requireNonNull(level.parent);
    }
  }

  /** Leaves lists and maps, unfinished, until so many are open. */
  protected final void leaveTo(int open) {
    while (depth > open) {
      leave();
    }
  }

  /** Returns how many lists and maps of this value are open. */
  public final int depth() {
    return depth;
  }

  /** Returns the error for a next value that is not what was expected. */
  public final CodecException mismatch(String expected) {
    Odd odd = odd();
    if (odd != null && odd.limit() != null) {
      throw limits.exceeded(odd.limit());
    } else if (odd != null) {
      return new CodecException(odd.problem());
    }
    String found =
        switch (peek()) {
          case NULL -> "null";
          case BOOLEAN -> "a boolean";
          case NUMBER -> "a number";
          case STRING -> "a string";
          case BYTES -> "binary data";
          case DATE_TIME -> "a date";
          case LIST -> "an array";
          case MAP -> "an object";
        };
    return new CodecException("expected " + expected + ", found " + found);
  }
}
