package tributary.config.internal.tls;

import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Set;
import javax.net.ssl.X509TrustManager;

/** Trusts the receiver, and the relays that it signed for and still lists. Dates and host names play no part. */
final class MeshTrust implements X509TrustManager {
    private final PublicKey authority;
    private volatile Set<String> serials = Set.of();

    MeshTrust(PublicKey authority) {
        this.authority = authority;
    }

    void allow(Set<String> serials) {
        this.serials = Set.copyOf(serials);
    }

    /** For a certificate whose signature has been checked. */
    boolean lists(X509Certificate certificate) {
        return isAuthority(certificate) || serials.contains(MeshTls.serialOf(certificate));
    }

    boolean isAuthority(X509Certificate certificate) {
        return certificate.getPublicKey().equals(authority);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        if (!lists(chain[0])) {
            throw new CertificateException("the peer is not paired with this mesh, or was revoked");
        }
        try {
            chain[0].verify(authority);
        } catch (GeneralSecurityException e) {
            throw new CertificateException("this mesh's receiver did not sign the peer's certificate", e);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        checkClientTrusted(chain, authType);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
