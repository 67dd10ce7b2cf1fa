/** A simulated drone and three real nodes in one process. */
package tributary.node.internal.demo;
