/** Checks a PMTiles archive before its reader is trusted with it. */
package tributary.protocol.internal.pmtiles;
