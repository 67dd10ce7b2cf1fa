/** Wires in the device's radios and its mesh. */
package tributary.node.internal.host;
