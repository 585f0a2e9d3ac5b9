/** Chosen methods of a service as Model Context Protocol tools. Start at {@link McpTools}. */
@NullMarked
package dev.splatrpc.mcp;

import org.jspecify.annotations.NullMarked;
