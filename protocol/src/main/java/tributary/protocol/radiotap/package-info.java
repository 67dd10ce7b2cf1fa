/** The header that a monitor interface puts before each frame. */
package tributary.protocol.radiotap;
