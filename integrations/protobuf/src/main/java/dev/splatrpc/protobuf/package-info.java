/** A codec for every generated protobuf message. */
@NullMarked
package dev.splatrpc.protobuf;

import org.jspecify.annotations.NullMarked;
