/** What the writers of clients in other languages share. Each prints a service's outline. */
@NullMarked
package dev.splatrpc.processor.clients;

import org.jspecify.annotations.NullMarked;
