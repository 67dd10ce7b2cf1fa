package tributary.protocol.internal.adsb;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;

/** The answer of OpenSky's OAuth2 server. Errors never quote it, as it is a secret. */
public record OpenSkyToken(String value, int lifetimeS) {
    private static final int USUAL_LIFETIME_S = 1800;

    public static OpenSkyToken parse(byte[] json) throws IOException {
        try {
            JsonNode fields = new ObjectMapper().readTree(json);
            String value = fields.path("access_token").asText();
            if (!value.matches("[!-~]+")) {
                throw new IOException("its login gave no token");
            }
            return new OpenSkyToken(value, fields.path("expires_in").asInt(USUAL_LIFETIME_S));
        } catch (JsonProcessingException e) {
            throw new IOException("its login did not answer with JSON", e);
        }
    }

    @Override
    public String toString() {
        return "an OpenSky token";
    }
}
