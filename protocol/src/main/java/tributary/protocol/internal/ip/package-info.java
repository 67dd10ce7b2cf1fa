/** IPv4 and UDP headers, for what travels in the tunnel without passing the kernel. */
package tributary.protocol.internal.ip;
