/** Both ends of the link between a relay and its receiver. */
package tributary.dataplane.internal.relay;
