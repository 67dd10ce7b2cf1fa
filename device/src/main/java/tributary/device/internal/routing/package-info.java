/** The default route and NAT, for sharing an internet connection over the mesh. */
package tributary.device.internal.routing;
