/** The command line, which calls a service from a shell. */
@NullMarked
package dev.splatrpc.cli;

import org.jspecify.annotations.NullMarked;
