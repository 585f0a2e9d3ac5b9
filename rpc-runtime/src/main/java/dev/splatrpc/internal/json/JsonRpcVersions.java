package dev.splatrpc.internal.json;

/** Which versions of JSON-RPC a format reads, and which one it writes. */
public enum JsonRpcVersions {
  /** Writes 2.0, and takes no other request. */
  ONLY_2,
  /** Writes 2.0, and takes 1.0 too. */
  PREFER_2,
  /** Writes 1.0, and takes 2.0 too. */
  PREFER_1
}
