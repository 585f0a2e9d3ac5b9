/**
 * A service as a client in another language sees it, and what the writers of such clients share.
 */
@NullMarked
package dev.splatrpc.processor.clients;

import org.jspecify.annotations.NullMarked;
