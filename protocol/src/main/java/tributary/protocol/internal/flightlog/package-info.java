/** The files of a flight's log: its JSON lines, and the .tlog of its MAVLink. */
package tributary.protocol.internal.flightlog;
