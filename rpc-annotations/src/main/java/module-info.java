/** The annotations that declare a Splat RPC service. */
module dev.splatrpc.annotations {
  exports dev.splatrpc.annotations;
}
