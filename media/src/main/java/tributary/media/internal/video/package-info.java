/** The video stream, as viewers and recordings take it. */
package tributary.media.internal.video;
