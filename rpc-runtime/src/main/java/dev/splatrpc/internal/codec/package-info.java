/**
 * The codecs behind {@link dev.splatrpc.codec.Codecs}. Most are records, whose fields the JIT
 * treats as constants.
 */
@NullMarked
package dev.splatrpc.internal.codec;

import org.jspecify.annotations.NullMarked;
