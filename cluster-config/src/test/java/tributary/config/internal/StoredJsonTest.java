package tributary.config.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class StoredJsonTest {
    record Sample(String name, int count, @Nullable String added) {
        Sample {
            name = name.strip();
        }

        Sample(String name) {
            this(name, 0, null);
        }
    }

    @Test
    void aNullableFieldMayBeMissing() throws IOException {
        assertThat(read("{\"name\": \"a\", \"count\": 0}")).isEqualTo(new Sample("a"));
    }

    @Test
    void noOtherFieldMay() {
        assertThatThrownBy(() -> read("{\"name\": \"a\", \"added\": \"b\"}")).hasMessageContaining("malformed");
    }

    private static Sample read(String json) throws IOException {
        return StoredJson.read(json.getBytes(UTF_8), Sample.class);
    }
}
