package dev.splatrpc.processor.write;

/** What the server does with a value. A few types look different each way. */
enum Direction {
  READ,
  WRITTEN
}
