/** The journal of paired and revoked relays. */
package tributary.actors.internal.registry;
