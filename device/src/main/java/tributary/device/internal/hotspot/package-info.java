/** The crew's WiFi network: hostapd, dnsmasq, a firewall and a .local name. */
package tributary.device.internal.hotspot;
