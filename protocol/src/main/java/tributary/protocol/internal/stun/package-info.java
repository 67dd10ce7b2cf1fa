/** As much of STUN as an ICE-lite agent needs. */
package tributary.protocol.internal.stun;
