package tributary.node.internal.drones;

import java.util.ArrayList;
import java.util.List;
import tributary.dataplane.internal.report.CombineReport;

/** One stream of a drone that is not followed. Nothing on the air ties a drone's streams to each other. */
record OtherDrone(String id, int radioPort, int k, int n, List<String> heardBy, long lastSeenMs) {
    /** By stream, and in each the most recently heard first. */
    static List<OtherDrone> allOf(CombineReport report) {
        List<OtherDrone> all = new ArrayList<>();
        for (CombineReport.Stream stream : report.streams()) {
            for (CombineReport.OtherDrone drone : stream.otherDrones()) {
                all.add(new OtherDrone(
                        drone.id(), stream.radioPort(), drone.k(), drone.n(), drone.heardBy(), drone.lastSeenMs()));
            }
        }
        return all;
    }
}
