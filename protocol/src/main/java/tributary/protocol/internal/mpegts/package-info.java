/** MPEG transport streams. */
package tributary.protocol.internal.mpegts;
