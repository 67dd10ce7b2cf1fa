/** Whether this device knows the time. */
package tributary.device.internal.clock;
