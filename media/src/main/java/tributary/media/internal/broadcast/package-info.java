/** What WHEP and RTSP viewers share: their places, the packets that are cut once for all, and the thread that sends. */
package tributary.media.internal.broadcast;
