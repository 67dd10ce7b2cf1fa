/** Follows a flight from its first packet to its last: runs the alerts' rules, and samples what the log keeps. */
package tributary.media.internal.flight;
