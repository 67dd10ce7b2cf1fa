/** Finding a receiver by mDNS. */
package tributary.device.internal.discovery;
