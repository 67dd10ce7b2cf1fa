package tributary.config.internal.cluster;

import akka.serialization.SerializerWithStringManifest;
import java.io.IOException;
import java.io.NotSerializableException;
import java.util.Map;
import java.util.stream.Collectors;
import tributary.config.internal.StoredJson;

/** Writes records as JSON, under manifests that carry a version and outlive any renaming of the classes. */
public abstract class RecordSerializer extends SerializerWithStringManifest {
    private final int identifier;
    private final Map<String, Class<?>> types;
    private final Map<Class<?>, String> manifests;

    protected RecordSerializer(int identifier, Map<String, Class<?>> types) {
        this.identifier = identifier;
        this.types = types;
        this.manifests = types.entrySet().stream().collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));
    }

    @Override
    public final int identifier() {
        return identifier;
    }

    @Override
    public final String manifest(Object value) {
        String manifest = manifests.get(value.getClass());
        if (manifest == null) {
            throw new IllegalArgumentException(value.getClass() + " has no manifest");
        }
        return manifest;
    }

    @Override
    public final byte[] toBinary(Object value) {
        return StoredJson.write(value);
    }

    @Override
    public final Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
        Class<?> type = types.get(manifest);
        if (type == null) {
            throw new NotSerializableException("this release does not know \"" + manifest + "\"");
        }
        try {
            return StoredJson.read(bytes, type);
        } catch (IOException e) {
            throw new NotSerializableException("a malformed \"" + manifest + "\"");
        }
    }
}
