/** What a role's actors share: the node around them, its place in a mesh, and their supervision. */
package tributary.actors.internal.mesh;
