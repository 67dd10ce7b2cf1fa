/** WebRTC viewers: ICE, DTLS and SRTP. */
package tributary.media.internal.whep;
