/** Serves the web console's files, its live state and its map. */
package tributary.node.internal.console;
