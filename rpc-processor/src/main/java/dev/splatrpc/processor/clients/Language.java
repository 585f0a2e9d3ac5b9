package dev.splatrpc.processor.clients;

import dev.splatrpc.processor.outline.Outline;

/** A language that clients can be written in. */
public interface Language {
  /** Returns the name of a service's file. */
  String fileName(Outline outline);

  /** Returns that file, whose first line is a comment with {@link Outline#heading}. */
  String write(Outline outline);
}
