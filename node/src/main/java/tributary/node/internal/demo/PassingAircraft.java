package tributary.node.internal.demo;

import io.dronefleet.mavlink.common.AdsbAltitudeType;
import io.dronefleet.mavlink.common.AdsbEmitterType;
import io.dronefleet.mavlink.common.AdsbFlags;
import io.dronefleet.mavlink.common.AdsbVehicle;
import java.util.Optional;

/** An aircraft that crosses the field from west to east now and then, as the drone's ADS-B receiver reports it. */
final class PassingAircraft {
    private static final double FIRST_PASS_S = 90;
    private static final double EVERY_S = 240;
    private static final double RANGE_M = 3000;
    private static final double SPEED_MPS = 120;
    private static final double NORTH_M = 100;
    private static final double HEIGHT_M = 150;
    private static final int EAST_CENTIDEGREES = 9000;
    private static final int ICAO_ADDRESS = 0xf00042;
    private static final int SQUAWK_VFR = 7000;

    private double startS = FIRST_PASS_S;

    void startPass(double timeS) {
        startS = timeS;
    }

    Optional<AdsbVehicle> at(double timeS) {
        var position = new FieldPosition(SPEED_MPS * ((timeS - startS) % EVERY_S) - RANGE_M, NORTH_M);
        if (timeS < startS || position.eastM() > RANGE_M) {
            return Optional.empty();
        }
        return Optional.of(AdsbVehicle.builder()
                .icaoAddress(ICAO_ADDRESS)
                .callsign("HBX42")
                .lat(position.latitudeE7())
                .lon(position.longitudeE7())
                .altitudeType(AdsbAltitudeType.ADSB_ALTITUDE_TYPE_GEOMETRIC)
                .altitude(FieldPosition.altitudeMm(HEIGHT_M))
                .heading(EAST_CENTIDEGREES)
                .horVelocity((int) (SPEED_MPS * 100))
                .emitterType(AdsbEmitterType.ADSB_EMITTER_TYPE_LIGHT)
                .squawk(SQUAWK_VFR)
                .flags(
                        AdsbFlags.ADSB_FLAGS_VALID_COORDS,
                        AdsbFlags.ADSB_FLAGS_VALID_ALTITUDE,
                        AdsbFlags.ADSB_FLAGS_VALID_HEADING,
                        AdsbFlags.ADSB_FLAGS_VALID_VELOCITY,
                        AdsbFlags.ADSB_FLAGS_VALID_CALLSIGN,
                        AdsbFlags.ADSB_FLAGS_VALID_SQUAWK,
                        AdsbFlags.ADSB_FLAGS_SIMULATED)
                .build());
    }
}
