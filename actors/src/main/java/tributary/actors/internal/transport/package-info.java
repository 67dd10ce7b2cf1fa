/** The actor that runs a packet loop: the aggregator, or the forwarder. */
package tributary.actors.internal.transport;
