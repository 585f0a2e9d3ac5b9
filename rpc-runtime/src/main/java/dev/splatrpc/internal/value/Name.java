package dev.splatrpc.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

/** A member name, with its form in UTF-8. */
public final class Name {
  public final String text;
  public final int length;

  /** Whether every character is {@link Texts#isPlain}. */
  public final boolean plain;

  /** Whether it has a form in UTF-8, as half a surrogate pair has not. */
  public final boolean encodes;

  private final byte[] utf8;

  Name(String text) {
    this.text = text;
    utf8 = text.getBytes(UTF_8);
    length = utf8.length;
    encodes = new String(utf8, UTF_8).equals(text);
    boolean allPlain = true;
    for (int i = 0; i < text.length(); i++) {
      allPlain &= Texts.isPlain(text.charAt(i));
    }
    plain = allPlain;
  }

  /** Returns whether the name stands here. For so few bytes, a loop beats {@code Arrays.equals}. */
  public boolean isAt(byte[] bytes, int at) {
    for (int i = 0; i < utf8.length; i++) {
      if (utf8[i] != bytes[at + i]) {
        return false;
      }
    }
    return true;
  }

  public void putAt(byte[] bytes, int at) {
    System.arraycopy(utf8, 0, bytes, at, length);
  }
}
