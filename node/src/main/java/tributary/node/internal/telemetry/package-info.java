/** Wires in MAVLink. */
package tributary.node.internal.telemetry;
