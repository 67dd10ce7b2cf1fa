/** The drone's state, read from MAVLink. */
package tributary.media.internal.telemetry;
