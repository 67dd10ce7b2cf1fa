/** WiFi adapters: what they can do, which to take, and how to tune them. */
package tributary.device.internal.wifi;
