/** The datagrams by which gateways are offered and chosen. */
package tributary.protocol.internal.beacon;
