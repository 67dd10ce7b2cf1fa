/** Assembles a node from its features, and runs it. */
package tributary.node.internal.startup;
