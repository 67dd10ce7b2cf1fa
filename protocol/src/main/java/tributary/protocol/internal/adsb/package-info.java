/** What ADS-B feeds say of aircraft: SBS lines, dump1090's aircraft.json and OpenSky's state vectors. */
package tributary.protocol.internal.adsb;
