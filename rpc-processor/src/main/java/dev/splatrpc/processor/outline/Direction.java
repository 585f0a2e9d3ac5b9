package dev.splatrpc.processor.outline;

/** The way in which a value travels, as a caller sees it. A few types look different each way. */
public enum Direction {
  SENT,
  RECEIVED
}
