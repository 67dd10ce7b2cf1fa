/** Wires the alerts, the aircraft feed and the flight logs into a node, and serves their routes. */
package tributary.node.internal.flight;
