/** The root of the actors, and the front through which the rest of the node uses them. */
package tributary.actors.internal.station;
