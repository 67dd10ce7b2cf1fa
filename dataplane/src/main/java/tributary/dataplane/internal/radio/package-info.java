/** The places where a node hears the drone: adapters, captures and stock forwarders. */
package tributary.dataplane.internal.radio;
