package tributary.protocol.internal.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.protocol.internal.rtp.VideoCodec;

class OfferTest {
    private static final String OFFER = """
            v=0
            o=- 1 2 IN IP4 127.0.0.1
            s=-
            t=0 0
            a=group:BUNDLE a v d
            a=fingerprint:sha-256 %s
            m=audio 9 UDP/TLS/RTP/SAVPF 111 0
            a=mid:a
            a=ice-ufrag:user
            a=rtpmap:111 opus/48000/2
            m=video 9 UDP/TLS/RTP/SAVPF 96 102 104 106 49
            a=mid:v
            a=recvonly
            a=setup:actpass
            a=candidate:1 1 udp 2113937151 5f3c1a52-0d0e-4d0b-9f55-1b1f3c6f3a10.local 50000 typ host
            a=rtpmap:96 VP8/90000
            a=rtpmap:102 H264/90000
            a=fmtp:102 packetization-mode=1;profile-level-id=42e01f
            a=rtpmap:104 H264/90000
            a=fmtp:104 packetization-mode=0;profile-level-id=64001f
            a=rtpmap:106 H264/90000
            a=fmtp:106 packetization-mode=1;profile-level-id=4d001f
            a=rtcp-fb:106 nack
            a=rtpmap:49 H265/90000
            m=application 9 UDP/DTLS/SCTP webrtc-datachannel
            a=mid:d
            """.formatted("AB:".repeat(31) + "CD");

    @Test
    void takesTheHighestProfileThatAllowsFragments() throws SdpException {
        assertThat(Offer.parse(OFFER).payloadType(VideoCodec.H264)).contains(106);
        assertThat(Offer.parse(OFFER.replace("mode=0", "mode=1")).payloadType(VideoCodec.H264))
                .contains(104);
    }

    @Test
    void hasH265OnlyWhereItIsOffered() throws SdpException {
        assertThat(Offer.parse(OFFER).payloadType(VideoCodec.H265)).contains(49);
        assertThat(Offer.parse(OFFER.replace(" 49\n", "\n")).payloadType(VideoCodec.H265))
                .isEmpty();
    }

    @Test
    void theAnswerHasEverySectionInOrderAndSendsSoundAndVideo() throws SdpException {
        Answer answer = new Answer("node", "secret", "00:11", List.of(InetAddress.getLoopbackAddress()), 4000, 7);
        assertThat(answer.to(Offer.parse(OFFER)).lines())
                .containsSubsequence(
                        "a=ice-lite",
                        "a=group:BUNDLE a v",
                        "m=audio 4000 UDP/TLS/RTP/SAVPF 111",
                        "a=sendonly",
                        "a=ssrc:8 cname:tributary",
                        "m=video 4000 UDP/TLS/RTP/SAVPF 106 49",
                        "a=setup:passive",
                        "a=candidate:1 1 udp 2130706431 127.0.0.1 4000 typ host",
                        "a=sendonly",
                        "a=rtcp-fb:106 nack",
                        "m=application 0 UDP/DTLS/SCTP webrtc-datachannel");
    }

    @Test
    void aSoundSectionWithoutOpusIsKeptSilent() throws SdpException {
        Answer answer = new Answer("node", "secret", "00:11", List.of(InetAddress.getLoopbackAddress()), 4000, 7);
        assertThat(answer.to(Offer.parse(OFFER.replace("opus/", "other/"))).lines())
                .containsSubsequence(
                        "a=group:BUNDLE a v", "m=audio 4000 UDP/TLS/RTP/SAVPF 111", "a=inactive", "a=mid:v");
    }

    @ParameterizedTest
    @CsvSource({
        "v=0, {}, not SDP",
        "recvonly, sendonly, no video section",
        "a=mid:v, a=other, a=mid",
        "a=ice-ufrag:user, a=ice-ufrag:, a=ice-ufrag",
        "AB:CD, AB:C, fingerprint",
        "actpass, passive, a=setup",
        "9 UDP/DTLS/SCTP, 9, m= line"
    })
    void saysWhatIsWrong(String good, String bad, String complaint) {
        assertThatThrownBy(() -> Offer.parse(OFFER.replace(good, bad)))
                .isInstanceOf(SdpException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void boundsItsSizeAndSections() {
        assertThatThrownBy(() -> Offer.parse(OFFER + "a=x\n".repeat(Offer.MAX_CHARS / 4)))
                .hasMessageContaining("longer");
        assertThatThrownBy(() -> Offer.parse(OFFER + "m=audio 9 RTP 0\n".repeat(6)))
                .hasMessageContaining("more than 8");
    }
}
