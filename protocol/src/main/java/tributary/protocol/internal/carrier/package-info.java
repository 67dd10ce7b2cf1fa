/** The frames of the raw mesh carrier, and their cryptography. */
package tributary.protocol.internal.carrier;
