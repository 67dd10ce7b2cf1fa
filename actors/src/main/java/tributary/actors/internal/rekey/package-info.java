/** Changes the mesh's key on the receiver and on its relays. */
package tributary.actors.internal.rekey;
