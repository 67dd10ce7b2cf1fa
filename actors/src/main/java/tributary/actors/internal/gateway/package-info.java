/** Chooses the node through which the mesh reaches the internet. */
package tributary.actors.internal.gateway;
