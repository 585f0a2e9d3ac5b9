/** The Java types of a program, and the fields and accessors of its classes. */
@NullMarked
package dev.splatrpc.processor.read.classes;

import org.jspecify.annotations.NullMarked;
