/** The RTSP server, for QGroundControl, VLC and ffmpeg. */
package tributary.media.internal.rtsp;
