/** The command that takes over a WFB-ng ground station. */
package tributary.node.internal.migration;
