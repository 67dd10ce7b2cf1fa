/** The messages of RTSP 1.0 (RFC 2326), as a server of live video meets them. */
package tributary.protocol.internal.rtsp;
