package tributary.protocol.internal.rtp;

/** A picture that can be sent to viewers. */
public interface RtpPicture {
    /** The codec's name in SDP. */
    String encoding();

    long ticks();

    Frame.Entry entry();

    boolean reordered();

    /** Builds each of its packets in {@code packet}, whose length is thus the limit. */
    void cut(byte[] packet, PayloadCutter.Out out);
}
