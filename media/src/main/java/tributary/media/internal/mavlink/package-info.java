/** Routes MAVLink between the drone and any number of ground programs. */
package tributary.media.internal.mavlink;
