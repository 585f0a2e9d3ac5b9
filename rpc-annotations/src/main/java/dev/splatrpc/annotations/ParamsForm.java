package dev.splatrpc.annotations;

/** How a client lays out the {@code params} of a request. */
public enum ParamsForm {
  /** An object with a member for each argument. */
  MAP,
  /** An array of the arguments in order. The server still takes both forms. */
  ARRAY,
  /** The method's one argument is the whole of {@code params}, as in LSP. */
  WHOLE
}
