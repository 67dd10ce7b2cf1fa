/** Both sides of pairing: the receiver's window and the relay's join. */
package tributary.actors.internal.pairing;
