/** What an ADOS drone wraps its MAVLink in, and the link feedback that it expects. */
package tributary.protocol.internal.ados;
