/** What a role's actors share: the node around them, the mesh's files, and how they are asked and supervised. */
package tributary.actors.internal.mesh;
