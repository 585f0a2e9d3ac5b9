/**
 * What the compiler and the build show of a program: annotations, comments, source and class files.
 * Whatever differs between javac, Eclipse's compiler and kapt ends here.
 */
@NullMarked
package dev.splatrpc.processor.read.compiler;

import org.jspecify.annotations.NullMarked;
