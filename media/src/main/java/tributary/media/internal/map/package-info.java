/** Places on the ground, and the offline map that the node serves. */
package tributary.media.internal.map;
