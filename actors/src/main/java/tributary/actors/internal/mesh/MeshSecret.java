package tributary.actors.internal.mesh;

import java.net.InetAddress;
import java.util.HexFormat;
import tributary.config.internal.Hmac;
import tributary.device.internal.discovery.Discovery.Advert;

/** A mesh's id and its pre-shared key. */
public record MeshSecret(String id, String pskHex) {
    /** Whether the advert comes from a holder of the key. A copy of it is good for no other address. */
    public boolean vouchesFor(Advert advert) {
        return advert.proof().equals(proof(advert.address()));
    }

    public String proof(InetAddress address) {
        byte[] mac = Hmac.sha256(HexFormat.of().parseHex(pskHex), "receiver at " + address.getHostAddress());
        return HexFormat.of().formatHex(mac, 0, 16);
    }

    @Override
    public String toString() {
        return "MeshSecret[" + id + "]";
    }
}
