/** The two plain containers in which pictures go to ffmpeg and come back. Both state each length, so neither end waits. */
package tributary.protocol.internal.pipe;
