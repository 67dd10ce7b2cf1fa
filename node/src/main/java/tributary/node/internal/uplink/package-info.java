/** The uplink's settings, switch, routes and metrics. */
package tributary.node.internal.uplink;
