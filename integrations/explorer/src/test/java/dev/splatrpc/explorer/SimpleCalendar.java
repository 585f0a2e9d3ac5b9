package dev.splatrpc.explorer;

import java.util.concurrent.Flow;

/** Tells the lab of each call. */
record SimpleCalendar(SimpleLab lab) implements Calendar {
  @Override
  public String pass(Mapping mapping, Span span, int self) {
    return lab.saw(mapping, span, self);
  }

  @Override
  public String find(int day) {
    return lab.saw("day", day);
  }

  @Override
  public String find(String title) {
    return lab.saw("title", title);
  }

  @Override
  public Flow.Publisher<Long> days(long last) {
    return lab.count(last, false);
  }
}
