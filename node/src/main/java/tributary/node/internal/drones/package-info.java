/** What is heard and cannot be used: a second drone with the same key, and forwarders that are too old. */
package tributary.node.internal.drones;
