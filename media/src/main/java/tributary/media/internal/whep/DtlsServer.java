package tributary.media.internal.whep;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Hashtable;
import org.bouncycastle.tls.AlertDescription;
import org.bouncycastle.tls.Certificate;
import org.bouncycastle.tls.CertificateRequest;
import org.bouncycastle.tls.CipherSuite;
import org.bouncycastle.tls.ClientCertificateType;
import org.bouncycastle.tls.DefaultTlsServer;
import org.bouncycastle.tls.ExporterLabel;
import org.bouncycastle.tls.ProtocolVersion;
import org.bouncycastle.tls.SRTPProtectionProfile;
import org.bouncycastle.tls.TlsCredentialedSigner;
import org.bouncycastle.tls.TlsFatalAlert;
import org.bouncycastle.tls.TlsSRTPUtils;
import org.bouncycastle.tls.TlsUtils;
import org.bouncycastle.tls.UseSRTPData;

/** The node's side of one DTLS-SRTP handshake (RFC 5764). It admits only the certificate that the offer named. */
@SuppressWarnings("rawtypes") // BouncyCastle's signatures
final class DtlsServer extends DefaultTlsServer {
    private static final int PROFILE = SRTPProtectionProfile.SRTP_AES128_CM_HMAC_SHA1_80;
    private static final int HANDSHAKE_MS = 30_000;

    private final DtlsIdentity identity;
    private final byte[] viewerFingerprint;
    private byte[] keying = new byte[0];
    private boolean closedByViewer;

    DtlsServer(DtlsIdentity identity, byte[] viewerFingerprint) {
        super(identity.crypto());
        this.identity = identity;
        this.viewerFingerprint = viewerFingerprint;
    }

    /** The SRTP keys and salts, once the handshake is complete. */
    byte[] keying() {
        return keying;
    }

    boolean closedByViewer() {
        return closedByViewer;
    }

    @Override
    protected ProtocolVersion[] getSupportedVersions() {
        return ProtocolVersion.DTLSv12.only();
    }

    @Override
    protected int[] getSupportedCipherSuites() {
        return new int[] {
            CipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
            CipherSuite.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256
        };
    }

    @Override
    public int getHandshakeTimeoutMillis() {
        return HANDSHAKE_MS;
    }

    @Override
    protected TlsCredentialedSigner getECDSASignerCredentials() throws IOException {
        return identity.signer(context);
    }

    @Override
    public void processClientExtensions(Hashtable extensions) throws IOException {
        super.processClientExtensions(extensions);
        UseSRTPData offered = TlsSRTPUtils.getUseSRTPExtension(extensions);
        if (offered == null || Arrays.stream(offered.getProtectionProfiles()).noneMatch(id -> id == PROFILE)) {
            throw new TlsFatalAlert(AlertDescription.handshake_failure, "the viewer lacks AES_CM_128_HMAC_SHA1_80");
        }
    }

    @Override
    public Hashtable getServerExtensions() throws IOException {
        Hashtable extensions = super.getServerExtensions();
        TlsSRTPUtils.addUseSRTPExtension(extensions, new UseSRTPData(new int[] {PROFILE}, TlsUtils.EMPTY_BYTES));
        return extensions;
    }

    @Override
    public CertificateRequest getCertificateRequest() {
        short[] types = {ClientCertificateType.ecdsa_sign, ClientCertificateType.rsa_sign};
        return new CertificateRequest(types, TlsUtils.getDefaultSupportedSignatureAlgorithms(context), null);
    }

    @Override
    public void notifyClientCertificate(Certificate chain) throws IOException {
        if (chain.isEmpty()
                || !MessageDigest.isEqual(
                        viewerFingerprint,
                        DtlsIdentity.sha256(chain.getCertificateAt(0).getEncoded()))) {
            throw new TlsFatalAlert(AlertDescription.bad_certificate, "the certificate is not the one in the offer");
        }
    }

    @Override
    public void notifyHandshakeComplete() throws IOException {
        super.notifyHandshakeComplete();
        keying = context.exportKeyingMaterial(ExporterLabel.dtls_srtp, null, Srtp.KEYING_BYTES);
    }

    @Override
    public void notifyAlertReceived(short level, short description) {
        closedByViewer |= description == AlertDescription.close_notify;
    }
}
