/** Measures what viewers cost the video. */
package tributary.lab.internal.viewers;
