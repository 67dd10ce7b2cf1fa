/** The report that OpenIPC's adaptive link expects from the ground. */
package tributary.protocol.internal.alink;
