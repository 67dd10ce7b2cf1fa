/** The raw mesh carrier: Ethernet between nodes, in frames that a monitor interface injects and captures. */
package tributary.dataplane.internal.carrier;
