/**
 * The Gradle plugin {@code dev.splatrpc}. {@link dev.splatrpc.gradle.SplatExtension} has its
 * settings.
 */
@NullMarked
package dev.splatrpc.gradle;

import org.jspecify.annotations.NullMarked;
