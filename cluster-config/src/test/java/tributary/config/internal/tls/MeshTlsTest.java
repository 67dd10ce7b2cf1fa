package tributary.config.internal.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Set;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;

class MeshTlsTest {
    private final Authority authority = Authority.generate();
    private final String serial = Authority.newSerial();
    private final MeshTls receiver = new MeshTls(authority.credentials());
    private final MeshTls relay = new MeshTls(authority.issue("north", serial));

    MeshTlsTest() throws GeneralSecurityException {}

    @Test
    void aListedRelayAndItsReceiverConnectEitherWay() throws SSLException {
        receiver.allow(Set.of(serial));

        assertThat(new Connection(relay, receiver).carries()).isTrue();
        assertThat(new Connection(receiver, relay).carries()).isTrue();
    }

    @Test
    void aRevokedRelayIsCutOffAndDoesNotConnectAgain() throws Exception {
        String otherSerial = Authority.newSerial();
        receiver.allow(Set.of(serial, otherSerial));
        var revoked = new Connection(relay, receiver);
        var other = new Connection(new MeshTls(authority.issue("south", otherSerial)), receiver);

        receiver.allow(Set.of(otherSerial));

        assertThat(revoked.carries()).isFalse();
        assertThat(other.carries()).isTrue();
        assertThat(receiver.verifyClientSession("", revoked.server.getSession()).isDefined())
                .isTrue();
        assertThatThrownBy(() -> new Connection(relay, receiver)).hasMessageContaining("revoked");
        assertThatThrownBy(() -> new Connection(receiver, relay)).hasMessageContaining("revoked");
    }

    @Test
    void anotherAuthoritysCertificateDoesNotConnectEvenWithAListedSerial() throws Exception {
        Credentials forged = Authority.generate().issue("north", serial);
        var forger = new MeshTls(
                new Credentials(authority.credentials().authorityKey(), forged.certificate(), forged.privateKey()));
        receiver.allow(Set.of(serial));

        assertThatThrownBy(() -> new Connection(forger, receiver)).hasMessageContaining("did not sign");
    }

    @Test
    void eachPairingHasALinkKeyOfItsOwn() {
        assertThat(authority.linkKeyHex(serial))
                .hasSize(64)
                .isEqualTo(new Authority(authority.credentials()).linkKeyHex(serial))
                .isNotEqualTo(authority.linkKeyHex(Authority.newSerial()))
                .isNotEqualTo(Authority.generate().linkKeyHex(serial));
    }

    /** Two engines that have shaken hands, as Akka would drive them. */
    private static final class Connection {
        final SSLEngine client;
        final SSLEngine server;

        Connection(MeshTls from, MeshTls to) throws SSLException {
            client = from.createClientSSLEngine("peer", 2552);
            server = to.createServerSSLEngine("peer", 2552);
            for (int flight = 0; flight < 12; flight++) {
                pass(client, server, 0);
                pass(server, client, 0);
            }
        }

        boolean carries() throws SSLException {
            return pass(client, server, 5) == 5;
        }

        private static int pass(SSLEngine from, SSLEngine to, int bytes) throws SSLException {
            ByteBuffer wire = ByteBuffer.allocate(1 << 16);
            ByteBuffer received = ByteBuffer.allocate(1 << 16);
            from.wrap(ByteBuffer.allocate(bytes), wire);
            wire.flip();
            while (wire.hasRemaining() && to.unwrap(wire, received).bytesConsumed() > 0) {
                for (Runnable task = to.getDelegatedTask(); task != null; task = to.getDelegatedTask()) {
                    task.run();
                }
            }
            return received.position();
        }
    }
}
