/** The header of an MP4 file (ISO 14496-12 and -15), for samples that lie elsewhere. */
package tributary.protocol.internal.mp4;
