/** The settings of the drone's link and its key, as they change while the node runs. */
package tributary.actors.internal.link;
