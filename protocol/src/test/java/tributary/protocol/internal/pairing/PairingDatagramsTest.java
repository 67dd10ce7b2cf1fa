package tributary.protocol.internal.pairing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairingDatagramsTest {
    private static final String KEY = "09" + "00".repeat(31);
    private static final Invite INVITE = new Invite(
            "ados-0123456789",
            "ab".repeat(32),
            149,
            "cd".repeat(64),
            "10.0.0.1",
            5800,
            1000,
            121_000,
            36,
            "802.11s",
            new Invite.Enrolment("ef".repeat(32), 2, "authority", "certificate", "key"));

    /** The JDK's ciphers stand in for a relay that someone else wrote from the description of the format. */
    @Test
    void anotherImplementationOpensAnInvite() throws Exception {
        KeyPair relay = KeyPairGenerator.getInstance("X25519").generateKeyPair();
        byte[] encoded = relay.getPublic().getEncoded();
        int raw = encoded.length - 32;
        var relayKey = new PublicPairingKey(HexFormat.of().formatHex(encoded, raw, encoded.length));

        byte[] datagram = new PairingKey().seal(INVITE, relayKey);

        System.arraycopy(datagram, 0, encoded, raw, 32);
        KeyAgreement agreement = KeyAgreement.getInstance("X25519");
        agreement.init(relay.getPrivate());
        agreement.doPhase(KeyFactory.getInstance("X25519").generatePublic(new X509EncodedKeySpec(encoded)), true);
        byte[] key = hmac(hmac(new byte[32], agreement.generateSecret()), "ados-mesh-invite\1".getBytes(UTF_8));
        Cipher cipher = Cipher.getInstance("ChaCha20-Poly1305");
        cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, "ChaCha20"), new IvParameterSpec(datagram, 32, 12));
        JsonNode bundle = new ObjectMapper().readTree(cipher.doFinal(datagram, 44, datagram.length - 44));
        assertThat(bundle.fieldNames())
                .toIterable()
                .contains("mesh_id", "mesh_psk", "drone_channel", "wfb_rx_key", "receiver_mdns_host")
                .contains("receiver_mdns_port", "issued_at_ms", "expires_at_ms", "pairing_version");
        assertThat(bundle.path("mesh_psk").asText()).isEqualTo(INVITE.meshPsk());
    }

    @Test
    void onlyItsRelayOpensAnInviteAndOnlyUnchanged() {
        var receiver = new PairingKey();
        var relay = new PairingKey();
        byte[] datagram = receiver.seal(INVITE, relay.publicKey());

        assertThat(relay.open(datagram).orElseThrow().invite()).isEqualTo(INVITE);
        assertThat(relay.open(datagram).orElseThrow().sender()).isEqualTo(receiver.publicKey());
        assertThat(new PairingKey().open(datagram)).isEmpty();
        for (int at = 0; at < datagram.length; at += 7) {
            byte[] changed = datagram.clone();
            changed[at] ^= 1;
            assertThat(relay.open(changed)).isEmpty();
            assertThat(relay.open(Arrays.copyOf(datagram, at))).isEmpty();
        }
    }

    @Test
    void aBundleWithoutACertificateOrWithABadFieldIsRefusedWithTheReason() {
        String good = new String(PairingJson.write(INVITE), UTF_8);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Invite.parse("{\"mesh_id\": \"ados-1\"}".getBytes(UTF_8)))
                .withMessageContaining("no certificate");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Invite.parse(good.replace("ados-0123456789", "a\\nb").getBytes(UTF_8)))
                .withMessageContaining("mesh_id");
    }

    @Test
    void aRequestNeedsOnlyThreeFieldsAndMayHaveMore() {
        String json = " {\"type\": \"join\", \"device_id\": \"north\", \"pubkey_hex\": \"" + KEY + "\", \"more\": [1]}";

        assertThat(JoinRequest.parse(json.getBytes(UTF_8)))
                .contains(new JoinRequest("north", new PublicPairingKey(KEY), false));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{",
                "[]",
                "{'type': 'leave', 'device_id': 'a', 'pubkey_hex': 'KEY'}",
                "{'type': 'join', 'device_id': '../a', 'pubkey_hex': 'KEY'}",
                "{'type': 'join', 'device_id': 7, 'pubkey_hex': 'KEY'}",
                "{'type': 'join', 'device_id': 'a', 'pubkey_hex': 'KEY00'}",
                "{'type': 'join', 'device_id': 'a'}"
            })
    void aMalformedRequestIsNone(String json) {
        assertThat(JoinRequest.parse(json.replace('\'', '"').replace("KEY", KEY).getBytes(UTF_8)))
                .isEmpty();
    }

    @Test
    void aDamagedRequestNeverThrowsNorYieldsAnOddId() {
        var random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            byte[] datagram = new JoinRequest("north", new PublicPairingKey(KEY), true).toBytes();
            datagram[random.nextInt(datagram.length)] = (byte) random.nextInt();
            JoinRequest.parse(datagram)
                    .ifPresent(request -> assertThat(request.deviceId()).matches("[\\w.-]+"));
        }
    }

    @Test
    void aReceiptIsShorterThanAnyRequest() {
        var key = new PublicPairingKey(KEY);
        byte[] receipt = new Receipt(key).toBytes();

        assertThat(Receipt.parse(receipt)).contains(new Receipt(key));
        assertThat(receipt.length).isLessThan(new JoinRequest("a", key, true).toBytes().length);
    }

    @Test
    void aKeyOfSmallOrderGetsNoInvite() {
        assertThat(new PairingKey().canSealFor(new PublicPairingKey("00".repeat(32))))
                .isFalse();
        assertThat(new PairingKey().canSealFor(new PublicPairingKey(KEY))).isTrue();
    }

    @Test
    void aFingerprintIsTheFirstSixtyBitsOfTheKeysHash() {
        // SHA-256 of 32 zero bytes begins 66687aadf862bd7.
        var key = new PublicPairingKey("00".repeat(32));

        assertThat(key.fingerprint()).isEqualTo("CSM7-NBFR-CAYQ");
        assertThat(key.hasFingerprint("csm7 nbfrcayq")).isTrue();
        assertThat(key.hasFingerprint("CSM7-NBFR")).isFalse();
    }

    private static byte[] hmac(byte[] key, byte[] message) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac.doFinal(message);
    }
}
