/** Session descriptions for browsers and players. */
package tributary.protocol.internal.sdp;
