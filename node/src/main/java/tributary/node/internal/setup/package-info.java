/** What gets a new node going with no file edited: adapters, country, finding the drone, the hotspot, and a factory reset. */
package tributary.node.internal.setup;
