package dev.splatrpc.internal.json;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * For a Gson that refuses numbers such as 10^70. It sums the digits in a long, and when that
 * overflows to exactly 0, takes it for a leading zero. So the digit that would do this is raised by
 * one on its way to Gson, and lowered again afterwards. Numbers must be read with {@link
 * #nextString}.
 */
final class WideNumberReader extends JsonReader {
  /** A number with fewer digits is read properly. */
  static final int DIGITS = 21;

  /** Which of the text's numbers was changed, and where. */
  private record Change(int number, int index) {}

  private final Queue<Change> changes;
  private int numbers;

  WideNumberReader(Reader text) {
    this(new Raising(text));
  }

  private WideNumberReader(Raising text) {
    super(text);
    changes = text.changes;
  }

  @Override
  public String nextString() throws IOException {
    if (peek() != JsonToken.NUMBER) {
      return super.nextString();
    }
    numbers++;
    char[] digits = super.nextString().toCharArray();
    while (!changes.isEmpty() && changes.element().number == numbers) {
      digits[changes.remove().index]--;
    }
    return new String(digits);
  }

  private static final class Raising extends FilterReader {
    final Queue<Change> changes = new ArrayDeque<>();
    private boolean inString;
    private boolean escaping;
    private int numbers;

    // The number that is passing: how many characters it has had, and Gson's sum of its whole part.
    private int passed;
    private boolean whole;
    private long sum;

    Raising(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] out, int offset, int length) throws IOException {
      int count = in.read(out, offset, length);
      for (int i = offset; i < offset + count; i++) {
        if (inString) {
          inString = escaping || out[i] != '"';
          escaping = !escaping && out[i] == '\\';
        } else {
          inString = out[i] == '"';
          out[i] = raised(out[i]);
        }
      }
      return count;
    }

    private char raised(char c) {
      boolean digit = c >= '0' && c <= '9';
      if (passed == 0 && (digit || c == '-')) {
        numbers++;
        whole = true;
        sum = 0;
      } else if (passed == 0 || (!digit && "+-.eE".indexOf(c) < 0)) {
        passed = 0;
        return c;
      } else {
        whole &= digit;
      }
      passed++;
      if (digit && whole) {
        boolean begun = sum != 0;
        sum = sum * 10 + (c - '0');
        if (begun && sum == 0) {
          // The digit is even, so it is not 9.
          changes.add(new Change(numbers, passed - 1));
          sum = 1;
          return (char) (c + 1);
        }
      }
      return c;
    }
  }
}
