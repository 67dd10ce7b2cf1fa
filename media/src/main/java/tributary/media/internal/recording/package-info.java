/** Recordings of the video. */
package tributary.media.internal.recording;
