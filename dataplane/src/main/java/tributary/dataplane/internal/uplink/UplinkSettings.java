package tributary.dataplane.internal.uplink;

import tributary.protocol.internal.air.Modulation;

/**
 * How the uplink sends.
 *
 * @param copies how many times each payload goes on the air: the n of FEC 1/n
 */
public record UplinkSettings(Modulation modulation, int copies, Stream mavlink, Stream tunnel) {
    /**
     * One of the two streams.
     *
     * @param airtimePercent the most that it may take of the channel, which it shares with the video
     */
    public record Stream(int channelId, int airtimePercent) {}

    /** What a payload of this length takes of the channel, with its copies. */
    long airtimeNs(int payloadBytes) {
        return copies * modulation.airtimeNs(StreamSender.FRAME_OVERHEAD_BYTES + payloadBytes);
    }
}
