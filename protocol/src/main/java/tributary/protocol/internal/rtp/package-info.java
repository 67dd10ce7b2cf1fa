/** Video in RTP: packets to pictures, and pictures to packets. */
package tributary.protocol.internal.rtp;
