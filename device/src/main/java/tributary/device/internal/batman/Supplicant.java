package tributary.device.internal.batman;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.AtomicFiles;
import tributary.dataplane.internal.support.Threads;
import tributary.device.internal.mesh.MeshProfile;
import tributary.device.internal.system.Tools;

/** A wpa_supplicant that holds an adapter in the encrypted 802.11s mesh. The password reaches it by a file. */
final class Supplicant implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Supplicant.class);
    private static final int START_SECONDS = 20;
    private static final int STOP_SECONDS = 3;
    private static final String STARTED = "MESH-GROUP-STARTED";

    private final Process process;
    private final CompletableFuture<String> outcome = new CompletableFuture<>();

    private Supplicant(Process process) {
        this.process = process;
    }

    /** Returns once the mesh is on the air, with or without peers. */
    static Supplicant join(String adapter, MeshProfile profile, int mhz, Path runDirectory, Tools tools)
            throws IOException {
        Path file = configFile(runDirectory);
        AtomicFiles.writeSecret(file, config(profile, mhz).getBytes(UTF_8));
        try {
            var supplicant = new Supplicant(tools.prepare("wpa_supplicant", "-i", adapter, "-c", file.toString())
                    .redirectErrorStream(true)
                    .start());
            Threads.named("wpa_supplicant").newThread(supplicant::follow).start();
            String said = supplicant
                    .outcome
                    .completeOnTimeout("no mesh after " + START_SECONDS + " s", START_SECONDS, TimeUnit.SECONDS)
                    .join();
            if (!said.equals(STARTED)) {
                supplicant.close();
                throw new IOException("wpa_supplicant could not start the mesh on " + adapter + ": " + said);
            }
            return supplicant;
        } finally {
            Files.deleteIfExists(file);
        }
    }

    /** Ends the one that this node left behind when it was killed, known by its configuration file. */
    static void endOrphan(Path runDirectory) {
        String file = configFile(runDirectory).toString();
        ProcessHandle.allProcesses()
                .filter(other -> other.info().command().orElse("").endsWith("/wpa_supplicant"))
                .filter(other ->
                        other.info().arguments().map(List::of).stream().anyMatch(arguments -> arguments.contains(file)))
                .forEach(Supplicant::end);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    @Override
    public void close() {
        end(process.toHandle());
    }

    /** Without scan_freq a join takes 10 s and more. Forwarding is batman-adv's. 20 MHz reaches furthest. */
    private static String config(MeshProfile profile, int mhz) {
        return """
                p2p_disabled=1
                network={
                  ssid=%s
                  mode=5
                  frequency=%d
                  scan_freq=%d
                  beacon_int=100
                  key_mgmt=SAE
                  sae_password="%s"
                  ieee80211w=2
                  mesh_fwding=0
                  disable_ht40=1
                  disable_vht=1
                }
                """.formatted(HexFormat.of().formatHex(profile.meshId().getBytes(UTF_8)), mhz, mhz, profile.pskHex());
    }

    private static Path configFile(Path runDirectory) {
        return runDirectory.resolve("wpa_supplicant.conf");
    }

    private static void end(ProcessHandle running) {
        running.destroy();
        running.onExit()
                .completeOnTimeout(running, STOP_SECONDS, TimeUnit.SECONDS)
                .join();
        running.destroyForcibly();
    }

    private void follow() {
        String complaint = "it ended";
        boolean warned = false;
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                LOG.debug("{}", line);
                if (line.contains(STARTED)) {
                    outcome.complete(STARTED);
                } else if (line.contains("MESH-SAE-AUTH-FAILURE") && !warned) {
                    warned = true;
                    LOG.warn("A node with this mesh id failed to prove the mesh key; pair it again ({})", line);
                } else if (line.matches("(?i).*(fail|could not|unknown|error).*")) {
                    complaint = line;
                }
            }
        } catch (IOException closed) {
            LOG.debug("wpa_supplicant's output ended", closed);
        }
        outcome.complete(complaint);
    }
}
