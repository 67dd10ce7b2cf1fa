/** The link to the drone: what waits to go up, its encryption, its airtime, and the choice of the radio that sends it. */
package tributary.dataplane.internal.uplink;
