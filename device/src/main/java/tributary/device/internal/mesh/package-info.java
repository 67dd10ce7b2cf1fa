/** The network between the nodes, as the roles see it, and its plain IP form. */
package tributary.device.internal.mesh;
