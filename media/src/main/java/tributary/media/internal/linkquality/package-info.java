/** What all nodes hear together, summed over the interval that each reader asks for. */
package tributary.media.internal.linkquality;
