/**
 * What users call. {@link dev.splatrpc.RpcServer} runs generated dispatchers, and {@link
 * dev.splatrpc.RpcChannel} carries the calls of generated clients.
 */
@NullMarked
package dev.splatrpc;

import org.jspecify.annotations.NullMarked;
