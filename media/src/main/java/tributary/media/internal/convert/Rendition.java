package tributary.media.internal.convert;

/** What the video is converted to. Each is named as in SDP, and the one that costs less to make comes first. */
public enum Rendition {
    H264,
    /** For Firefox until it has downloaded its H.264 plugin, which on a field it cannot. */
    VP8
}
