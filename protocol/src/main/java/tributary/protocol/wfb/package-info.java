/**
 * WFB-ng's formats, for receiving and for transmitting: keys, announcements, data packets, their 802.11 frames and the
 * stock forwarder's datagrams. Nothing here opens a socket or reads a clock.
 */
package tributary.protocol.wfb;
