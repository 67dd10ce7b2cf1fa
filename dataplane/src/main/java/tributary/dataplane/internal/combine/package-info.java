/** Combines one stream's fragments from many sources into its payloads, each once and in order. It reads no clock. */
package tributary.dataplane.internal.combine;
