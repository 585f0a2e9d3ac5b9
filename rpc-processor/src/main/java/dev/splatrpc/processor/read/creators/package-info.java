/** Finds how generated code can make an instance of a class, and which defaults the class has. */
@NullMarked
package dev.splatrpc.processor.read.creators;

import org.jspecify.annotations.NullMarked;
