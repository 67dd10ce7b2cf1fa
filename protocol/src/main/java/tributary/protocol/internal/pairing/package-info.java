/** Join requests, invites, and the exchange of the mesh's keys. */
package tributary.protocol.internal.pairing;
