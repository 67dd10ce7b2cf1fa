/** A stream's UDP outputs, and the queue by which payloads leave the packet loop's thread. */
package tributary.media.internal.stream;
