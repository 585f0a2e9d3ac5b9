/** The frames of {@code splat://}: MessagePack in which names cross once, and then go by number. */
@NullMarked
package dev.splatrpc.internal.msgpack;

import org.jspecify.annotations.NullMarked;
