package tributary.node.internal.api;

import static org.assertj.core.api.Assertions.assertThat;

import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.headers.RawHeader;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.node.internal.api.IncomingRequest.Site;

class OriginsTest {
    private final Origins origins = new Origins(Set.of("https://ops.example.org"), Set.of(8080, 8889)::contains);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1 | localhost:8080             | Accept          | */*                     | NONE    | true
            127.0.0.1 | 127.0.0.3:8080             | Origin          | http://127.0.0.3:8080   | OWN     | true
            ::1       | [::1]:8080                 | Origin          | http://[::1]:8080       | OWN     | true
            127.0.0.1 | localhost:8889             | Origin          | http://localhost:8080   | OWN     | true
            127.0.0.1 | LOCALHOST:9000             | Origin          | http://localhost:9000   | OWN     | true
            127.0.0.1 | localhost:8080             | Origin          | http://localhost:3000   | FOREIGN | false
            127.0.0.1 | localhost:8080             | Origin          | http://localhost        | FOREIGN | false
            127.0.0.1 | localhost:8080             | Origin          | null                    | FOREIGN | false
            127.0.0.1 | localhost:8080             | Origin          | https://ops.example.org | LISTED  | false
            127.0.0.1 | example.org:8080           | Origin          | http://example.org:8080 | OWN     | false
            127.0.0.1 | 127.0.0.1.example.org:8080 | Accept          | */*                     | NONE    | false
            127.0.0.1 | localhost:8080             | Forwarded       | for=127.0.0.1           | NONE    | false
            127.0.0.1 | localhost:8080             | x-forwarded-for | 127.0.0.1               | NONE    | false
            127.0.0.1 | localhost:8080             | Sec-Fetch-Site  | cross-site              | NONE    | false
            10.0.0.7  | localhost:8080             | Accept          | */*                     | NONE    | false
            """)
    void tellsTheDeviceFromEveryoneElse(
            String address, String host, String header, String value, Site site, boolean fromDevice)
            throws UnknownHostException {
        HttpRequest request = HttpRequest.GET("/")
                .addHeader(RawHeader.create("Host", host))
                .addHeader(RawHeader.create(header, value));

        IncomingRequest visit = origins.examine(request, InetAddress.getByName(address), false);

        assertThat(visit.site()).isEqualTo(site);
        assertThat(visit.fromDevice()).isEqualTo(fromDevice);
    }
}
