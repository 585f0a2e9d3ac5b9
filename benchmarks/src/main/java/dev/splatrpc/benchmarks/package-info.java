/**
 * Splat RPC beside its peers, each in two JVMs on one machine. {@link
 * dev.splatrpc.benchmarks.Comparison} runs them all.
 */
@NullMarked
package dev.splatrpc.benchmarks;

import org.jspecify.annotations.NullMarked;
