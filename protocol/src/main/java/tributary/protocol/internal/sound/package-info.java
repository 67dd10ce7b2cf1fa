/** Opus and G.711, and how they are recognised under any RTP payload type. */
package tributary.protocol.internal.sound;
