/** Reads and writes captures of radiotap frames. */
package tributary.protocol.pcap;
