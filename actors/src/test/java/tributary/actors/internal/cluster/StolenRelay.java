package tributary.actors.internal.cluster;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import akka.actor.Address;
import akka.cluster.InternalClusterAction.Join;
import akka.cluster.UniqueAddress;
import akka.protobufv3.internal.ByteString;
import akka.remote.ContainerFormats.PatternType;
import akka.remote.ContainerFormats.Selection;
import akka.remote.ContainerFormats.SelectionEnvelope;
import akka.remote.artery.OutboundHandshake.HandshakeReq;
import akka.serialization.Serialization;
import akka.serialization.SerializationExtension;
import akka.serialization.Serializer;
import akka.serialization.Serializers;
import akka.util.Version;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import scala.jdk.javaapi.CollectionConverters;
import tributary.actors.internal.health.MemberHealth;
import tributary.config.internal.Role;
import tributary.config.internal.tls.Credentials;

/** A relay's certificate in the hands of someone who writes Artery's frames by hand. */
final class StolenRelay implements AutoCloseable {
    static final String DAEMON = "/system/cluster/core/daemon";
    static final String MEMBER = "/user/member";

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Payload(int serializer, String manifest, byte[] bytes) {}

    final String deviceId;
    final UniqueAddress self;
    private final TestMesh mesh;
    private final Credentials credentials;
    private final Serialization serialization;
    private Address target;
    private Socket socket;
    private int reports;

    /** Joins the cluster as any relay does. */
    StolenRelay(TestMesh mesh, String deviceId, int host) throws IOException, GeneralSecurityException {
        this.mesh = mesh;
        this.deviceId = deviceId;
        credentials = mesh.pair(deviceId, host);
        self = new UniqueAddress(
                ClusterPlan.addressOf(mesh.address(host)),
                ThreadLocalRandom.current().nextLong());
        serialization = SerializationExtension.get(mesh.receiver.cluster().system());
        mesh.receiver.runner.announce();
        mesh.receiver.awaitStatus(deviceId, MemberHealth.ABSENT);
        connectTo(mesh.receiver);
        TestMesh.await(deviceId + " is a member").until(() -> {
            shakeHands(self);
            tell(DAEMON, join(self, deviceId));
            return mesh.receiver
                    .cluster()
                    .state()
                    .members()
                    .exists(member -> member.uniqueAddress().equals(self));
        });
    }

    static Join join(UniqueAddress node, String deviceId) {
        var roles = CollectionConverters.asScala(ClusterPlan.roles(Role.RELAY, deviceId));
        return new Join(node, roles.toSet(), Version.Zero());
    }

    void connectTo(TestMesh.Node node) throws IOException, GeneralSecurityException {
        close();
        target = node.cluster().selfAddress();
        socket = sockets(credentials, node.plan.credentials()).createSocket(node.plan.own(), ClusterPlan.PORT);
        socket.setSoTimeout(120_000);
        socket.getOutputStream().write(new byte[] {'A', 'K', 'K', 'A', 2});
    }

    void shakeHands(UniqueAddress claimed) throws IOException {
        var from = new akka.remote.UniqueAddress(claimed.address(), claimed.longUid());
        write("", "", serialize(new HandshakeReq(from, target)));
    }

    void tell(String path, Object message) throws IOException {
        write(self.address() + DAEMON, target + "/", select(path, serialize(message)));
    }

    /** Returns when the receiver has taken or dropped all that was written before. */
    void awaitDelivery() throws IOException {
        String mark = "mark " + ++reports;
        tell(MEMBER, new Message.Report(deviceId, self.address().toString(), self.longUid(), TestMesh.figures(mark)));
        TestMesh.await("the receiver shows " + mark)
                .until(() -> mesh.receiver
                        .member(deviceId)
                        .map(MemberHealth::figures)
                        .filter(figures -> figures.version().equals(mark))
                        .isPresent());
    }

    /** Waits for the other end, which never writes anything else. */
    boolean isHungUpOn() throws IOException {
        try {
            return socket.getInputStream().read() < 0;
        } catch (SocketException | SSLException reset) {
            return true;
        }
    }

    Payload serialize(Object message) {
        if (message instanceof Payload payload) {
            return payload;
        }
        Serializer serializer = serialization.findSerializerFor(message);
        return new Payload(
                serializer.identifier(), Serializers.manifestFor(serializer, message), serializer.toBinary(message));
    }

    static Payload select(String path, Payload message) {
        var selection = SelectionEnvelope.newBuilder()
                .setEnclosedMessage(ByteString.copyFrom(message.bytes()))
                .setSerializerId(message.serializer())
                .setMessageManifest(ByteString.copyFromUtf8(message.manifest()));
        for (String name : path.isEmpty() ? new String[0] : path.substring(1).split("/", -1)) {
            selection.addPattern(
                    Selection.newBuilder().setType(PatternType.CHILD_NAME).setMatcher(name));
        }
        return new Payload(6, "", selection.build().toByteArray());
    }

    void write(String sender, String recipient, Payload payload) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(1024 + payload.bytes().length).order(LITTLE_ENDIAN);
        frame.position(8).putLong(self.longUid()).putInt(payload.serializer()).position(32);
        for (String literal : List.of(sender, recipient, payload.manifest())) {
            frame.putShort((short) literal.length()).put(literal.getBytes(US_ASCII));
        }
        frame.put(payload.bytes()).putInt(0, frame.position() - Integer.BYTES);
        socket.getOutputStream().write(frame.array(), 0, frame.position());
    }

    private static SSLSocketFactory sockets(Credentials credentials, Credentials trusted)
            throws IOException, GeneralSecurityException {
        KeyStore keys = KeyStore.getInstance("JKS");
        keys.load(null, null);
        keys.setKeyEntry(
                "relay",
                KeyFactory.getInstance("Ed25519")
                        .generatePrivate(
                                new PKCS8EncodedKeySpec(Base64.getDecoder().decode(credentials.privateKey()))),
                new char[0],
                new Certificate[] {certificate(credentials)});
        keys.setCertificateEntry("peer", certificate(trusted));
        KeyManagerFactory own = KeyManagerFactory.getInstance("SunX509");
        own.init(keys, new char[0]);
        TrustManagerFactory peers = TrustManagerFactory.getInstance("SunX509");
        peers.init(keys);
        SSLContext context = SSLContext.getInstance("TLSv1.3");
        context.init(own.getKeyManagers(), peers.getTrustManagers(), null);
        return context.getSocketFactory();
    }

    private static Certificate certificate(Credentials credentials) throws GeneralSecurityException {
        return CertificateFactory.getInstance("X.509")
                .generateCertificate(
                        new ByteArrayInputStream(Base64.getDecoder().decode(credentials.certificate())));
    }

    @Override
    public void close() throws IOException {
        if (socket != null) {
            socket.close();
        }
    }
}
