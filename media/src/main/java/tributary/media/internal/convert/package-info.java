/** The renditions that ffmpeg makes for browsers that cannot play what the camera sends. */
package tributary.media.internal.convert;
