/** The relay link: its handshake, its messages and their authentication. */
package tributary.protocol.internal.link;
