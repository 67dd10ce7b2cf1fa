/** Where MAVLink frames begin and end. */
package tributary.protocol.internal.mavlink;
