package dev.splatrpc.processor.differential;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Seeded choices for writing random source. */
final class Dice {
  private final Random random;

  Dice(long seed) {
    random = new Random(seed * 0x9e3779b97f4a7c15L);
  }

  int roll(int sides) {
    return random.nextInt(sides);
  }

  boolean toss() {
    return random.nextBoolean();
  }

  <T> T pick(List<T> choices) {
    return choices.get(roll(choices.size()));
  }

  /** Returns a text and a space so many times in twenty, and otherwise nothing. */
  String sometimes(int inTwenty, String text) {
    return roll(20) < inTwenty ? text + " " : "";
  }

  <T> List<T> shuffled(List<T> items) {
    List<T> shuffled = new ArrayList<>(items);
    Collections.shuffle(shuffled, random);
    return shuffled;
  }
}
