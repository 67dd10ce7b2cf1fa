/** The routes and commands of roles, pairing and the link to the drone. */
package tributary.node.internal.station;
