package tributary.device.internal.scan;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.support.Threads;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.DroneRadios;
import tributary.device.internal.wifi.MonitorRadios;
import tributary.device.internal.wifi.RadioTuning;
import tributary.device.internal.wifi.Tuner;
import tributary.protocol.wfb.GroundKey;

/** Runs one scan at a time with a drone radio, on a thread that lasts as long as the scan. */
public final class DroneFinder implements AutoCloseable {
    /**
     * The scan that is under way, or the last.
     *
     * @param listeningOn in words; null unless it is scanning
     * @param problem why it ended early
     */
    public record Status(
            boolean scanning,
            boolean done,
            @Nullable String listeningOn,
            List<Sighting> drones,
            @Nullable String problem) {}

    private record Run(ChannelScan scan, Thread thread) {}

    private final DroneRadios radios;
    private final Tuner tuner;
    private volatile @Nullable Run run;
    private volatile @Nullable String problem;

    public DroneFinder(DroneRadios radios, Tuner tuner) {
        this.radios = radios;
        this.tuner = tuner;
    }

    /** Starts from the link's present tuning. It does nothing while a scan is under way. */
    public synchronized void start(RadioTuning present, Optional<GroundKey> key) {
        if (status().scanning()) {
            return;
        }
        String name = radios.names().stream()
                .filter(tuner.adapters()::exists)
                .filter(radio ->
                        tuner.adapters().find(radio).map(Adapter::monitor).orElse(true))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        Refusal.Code.BAD_REQUEST,
                        "this node has no drone radio in monitor mode to scan with; plug one in, and see the doctor"));
        var scan = new ChannelScan(new ScanRadio(name, tuner, present), key, present);
        Thread thread = Threads.named("find").newThread(() -> scan(name, scan));
        problem = null;
        thread.start();
        run = new Run(scan, thread);
    }

    public Status status() {
        Run last = run;
        if (last == null) {
            return new Status(false, false, null, List.of(), null);
        }
        boolean scanning = last.thread().isAlive();
        return new Status(
                scanning,
                !scanning,
                scanning ? last.scan().position().describe() : null,
                last.scan().sightings(),
                problem);
    }

    /** Ends the scan, and waits for the few seconds until the radio is given back. What was found stays. */
    @Override
    public void close() {
        Run last = run;
        if (last != null) {
            last.scan().cancel();
            try {
                last.thread().join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void scan(String name, ChannelScan scan) {
        MonitorRadios.Loan loan = radios.lend(name);
        try (loan) {
            scan.run();
        } catch (IOException e) {
            problem = "the scan with " + name + " failed: " + e.getMessage();
        }
    }
}
