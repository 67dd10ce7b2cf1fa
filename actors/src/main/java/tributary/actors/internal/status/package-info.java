/** The snapshot of the station that routes and screens read, and its one writer. */
package tributary.actors.internal.status;
