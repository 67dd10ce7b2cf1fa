/** A node's settings, its files and its database. */
package tributary.config.internal;
