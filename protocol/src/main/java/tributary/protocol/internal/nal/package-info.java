/** The bit streams of H.264 and H.265: start codes, and as much of their headers as it takes to find pictures. */
package tributary.protocol.internal.nal;
