/** Our own rules for types, which take hints from other libraries' annotations. */
@NullMarked
package dev.splatrpc.processor.read.splat;

import org.jspecify.annotations.NullMarked;
