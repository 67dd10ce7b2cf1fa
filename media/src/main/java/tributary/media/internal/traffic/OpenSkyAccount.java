package tributary.media.internal.traffic;

import java.net.URI;

/**
 * Where OpenSky is, and who asks.
 *
 * @param clientId empty to ask anonymously
 */
public record OpenSkyAccount(URI statesUrl, URI tokenUrl, String clientId, String clientSecret) {
    boolean isAnonymous() {
        return clientId.isEmpty();
    }

    @Override
    public String toString() {
        return "OpenSky at " + statesUrl;
    }
}
