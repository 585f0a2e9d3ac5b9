/** Annotations that declare a service. Start with {@link dev.splatrpc.annotations.RpcMethod}. */
package dev.splatrpc.annotations;
