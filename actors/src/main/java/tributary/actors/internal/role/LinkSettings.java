package tributary.actors.internal.role;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.AtomicFiles;
import tributary.config.internal.Settings;
import tributary.config.internal.StationSettings;
import tributary.dataplane.internal.support.Failures;
import tributary.protocol.wfb.GroundKey;

/** The station's settings and the drone's key, as they change while the node runs. Changes wait for the disk. */
public final class LinkSettings {
    private static final Logger LOG = LoggerFactory.getLogger(LinkSettings.class);

    private final Settings store;
    private final Path keyFile;
    private final Observable<Tuning> tuning;
    private volatile StationSettings settings;
    private volatile Optional<GroundKey> key = Optional.empty();
    private volatile Optional<String> problem = Optional.empty();
    private int channel;

    /** A key file that the settings name must be good. Without its own, a node still runs, and a relay forwards. */
    public LinkSettings(Settings store) {
        this.store = store;
        this.keyFile = store.home().keyFile();
        this.settings = StationSettings.read(store);
        this.channel = settings.droneChannel();
        Path source = settings.key().orElse(keyFile);
        try {
            if (!source.equals(keyFile) || Files.exists(keyFile)) {
                key = Optional.of(GroundKey.read(source));
            }
        } catch (IOException e) {
            if (!source.equals(keyFile)) {
                throw store.invalid("key", Failures.describe(e));
            }
            problem = Optional.of("the drone's key cannot be read: " + Failures.describe(e));
            LOG.error("No video can be decrypted: {}", problem.get());
        }
        this.tuning = new Observable<>(current());
    }

    public StationSettings settings() {
        return settings;
    }

    Optional<GroundKey> key() {
        return key;
    }

    Optional<String> problem() {
        return problem;
    }

    Observable<Tuning> tuning() {
        return tuning;
    }

    /** Stores values that the caller has checked, and puts them in force. */
    public synchronized void change(Map<String, ?> values) throws IOException {
        store.change(values);
        settings = StationSettings.read(store);
        if (values.containsKey("drone-channel")) {
            channel = settings.droneChannel();
        }
        tuning.set(current());
    }

    /** The key that it replaces is kept as {@code rx.key.previous}, since a drone's key may exist nowhere else. */
    public synchronized void setKey(GroundKey latest) throws IOException {
        if (Files.isRegularFile(keyFile)) {
            byte[] previous = Files.readAllBytes(keyFile);
            if (!Arrays.equals(previous, latest.bytes())) {
                AtomicFiles.writeSecret(keyFile.resolveSibling("rx.key.previous"), previous);
            }
        }
        AtomicFiles.writeSecret(keyFile, latest.bytes());
        if (settings.key().filter(named -> !named.equals(keyFile)).isPresent()) {
            change(Map.of("key", keyFile.toString()));
        }
        key = Optional.of(latest);
        problem = Optional.empty();
        tuning.set(current());
    }

    /** Takes the receiver's channel, even if it cannot be stored. */
    synchronized void follow(int latest) {
        if (latest == channel) {
            return;
        }
        channel = StationSettings.checkChannel(latest);
        tuning.set(current());
        try {
            change(Map.of("drone-channel", latest));
        } catch (IOException e) {
            LOG.warn("Cannot store the drone's new channel: {}", Failures.describe(e));
        }
    }

    private Tuning current() {
        return new Tuning(
                channel,
                settings.maxHold().toMillis(),
                settings.forwarding(),
                key.map(GroundKey::fingerprint).orElse(null));
    }
}
