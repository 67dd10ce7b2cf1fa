/** The H.264 rendition that ffmpeg makes for browsers that cannot play what the camera sends. */
package tributary.media.internal.convert;
