/** Scans the channels for drones. */
package tributary.device.internal.scan;
