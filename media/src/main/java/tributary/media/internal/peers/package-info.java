/** Listening for other programs: on which address, for which hosts, and a small TCP server. */
package tributary.media.internal.peers;
