/** Writes, keeps and reads the flights' logs, and turns one into its review, CSV or GPX. */
package tributary.media.internal.flightlog;
