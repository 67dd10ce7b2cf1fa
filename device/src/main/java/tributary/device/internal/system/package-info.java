/** The system's programs, firewall, routing table and sensors. */
package tributary.device.internal.system;
