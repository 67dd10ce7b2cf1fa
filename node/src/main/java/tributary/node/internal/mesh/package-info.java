/** The routes and commands of the mesh's tables and gateways. */
package tributary.node.internal.mesh;
