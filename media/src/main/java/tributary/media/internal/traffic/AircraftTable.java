package tributary.media.internal.traffic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tributary.media.internal.map.Position;
import tributary.protocol.internal.adsb.AircraftReport;

/** Merges the reports of every feed by address, and forgets an aircraft a minute after its last position. */
public final class AircraftTable {
    public static final int MAX_AIRCRAFT = 4096;

    static final long FORGET_AFTER_MS = 60_000;

    private static final class Track {
        @Nullable
        String callsign;

        @Nullable
        Position position;

        @Nullable
        Double altM;

        @Nullable
        Double speedMps;

        @Nullable
        Double trackDeg;

        boolean onGround;
        long positionMs;
        long heardMs;
    }

    /** The one heard longest ago comes first. */
    private final Map<String, Track> byHex = new LinkedHashMap<>(16, 0.75f, true);

    public synchronized void accept(AircraftReport report, long nowMs) {
        Track track = byHex.computeIfAbsent(report.hex(), hex -> new Track());
        if (byHex.size() > MAX_AIRCRAFT) {
            byHex.remove(byHex.keySet().iterator().next());
        }
        track.heardMs = nowMs;
        track.callsign = latest(report.callsign(), track.callsign);
        long positionMs = nowMs - report.positionAgeMs();
        if (track.position != null && positionMs < track.positionMs) {
            // A slower feed must not pull an aircraft back.
            return;
        }
        if (report.latDeg() != null && report.lonDeg() != null) {
            track.position = new Position(report.latDeg(), report.lonDeg());
            track.positionMs = positionMs;
        }
        track.altM = latest(report.altM(), track.altM);
        track.speedMps = latest(report.speedMps(), track.speedMps);
        track.trackDeg = latest(report.trackDeg(), track.trackDeg);
        track.onGround = Objects.requireNonNullElse(report.onGround(), track.onGround);
    }

    public synchronized List<Aircraft> aircraft(long nowMs) {
        byHex.values().removeIf(track -> nowMs - track.heardMs > FORGET_AFTER_MS);
        List<Aircraft> aircraft = new ArrayList<>();
        byHex.forEach((hex, track) -> {
            long ageMs = nowMs - track.positionMs;
            if (track.position != null && ageMs <= FORGET_AFTER_MS) {
                aircraft.add(new Aircraft(
                        hex,
                        track.callsign,
                        track.position.lat(),
                        track.position.lon(),
                        tenths(track.altM),
                        tenths(track.speedMps),
                        tenths(track.trackDeg),
                        track.onGround,
                        ageMs));
            }
        });
        return aircraft;
    }

    private static <T> @Nullable T latest(@Nullable T reported, @Nullable T known) {
        return reported == null ? known : reported;
    }

    private static @Nullable Double tenths(@Nullable Double value) {
        return value == null ? null : Math.round(value * 10) / 10.0;
    }
}
