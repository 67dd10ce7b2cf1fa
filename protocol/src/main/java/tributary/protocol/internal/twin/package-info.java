/** The datagram by which two receivers of one mesh, such as a cloned SD card makes, learn of each other. */
package tributary.protocol.internal.twin;
