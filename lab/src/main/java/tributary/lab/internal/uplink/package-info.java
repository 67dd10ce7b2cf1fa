/** Commands and the tunnel through real nodes, over stand-in adapters that hear each other. */
package tributary.lab.internal.uplink;
