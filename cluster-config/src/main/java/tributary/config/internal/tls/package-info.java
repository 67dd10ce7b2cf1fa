/** The mesh's certificate authority, and mutual TLS between its nodes. */
package tributary.config.internal.tls;
