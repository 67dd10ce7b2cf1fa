/** Nearby aircraft: the feeds that report them, and the table that merges and ages their reports. */
package tributary.media.internal.traffic;
