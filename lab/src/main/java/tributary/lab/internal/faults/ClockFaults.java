package tributary.lab.internal.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.stream.Stream;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;
import tributary.node.internal.api.Endpoint;

/** Moves a node's wall clock by years, through libfaketime. The machine's clock is not touched. */
final class ClockFaults {
    private ClockFaults() {}

    /** Gives a node that has not been launched a clock of its own. */
    static void prepare(LabNode node) throws IOException {
        setOffset(node, 0);
        node.environment()
                .putAll(Map.of(
                        "LD_PRELOAD", library().toString(),
                        "FAKETIME_TIMESTAMP_FILE", offsetFile(node).toString(),
                        "FAKETIME_CACHE_DURATION", "1",
                        "FAKETIME_DONT_FAKE_MONOTONIC", "1",
                        // With this work-around for old C libraries, Java's timed waits return at once.
                        "FAKETIME_FORCE_MONOTONIC_FIX", "0"));
    }

    /** Sets the receiver's clock one way and a relay's the other, and has them shake hands anew. They stay so. */
    static void jump(FaultRun trial) throws IOException {
        LabNode relay = trial.anyRelay();
        int direction = trial.random.nextBoolean() ? 1 : -1;
        trial.sparingTheReceiver(() -> {
            for (int sign : new int[] {direction, -direction}) {
                jump(trial, trial.receiver, sign * trial.random.nextInt(3, 20));
                jump(trial, relay, -sign * trial.random.nextInt(3, 20));
                trial.hold(6, 10);
                trial.expectBack(trial.relays);
            }
            relay.kill();
            trial.restart(relay);
        });
    }

    private static void jump(FaultRun trial, LabNode node, int years) throws IOException {
        setOffset(node, years);
        int expected = Year.now(ZoneOffset.UTC).getValue() + years;
        Wait.until(node + "'s clock has jumped", Duration.ofSeconds(30), () -> Math.abs(yearOf(node) - expected) <= 1);
        trial.findings.note(node + " believes it is " + yearOf(node));
    }

    private static int yearOf(LabNode node) throws IOException {
        String date = node.send("GET", Endpoint.API + "/role", "")
                .headers()
                .firstValue("Date")
                .orElseThrow();
        return ZonedDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME).getYear();
    }

    private static void setOffset(LabNode node, int years) throws IOException {
        Path next = Files.writeString(Path.of(offsetFile(node) + ".new"), (years < 0 ? "" : "+") + years + "y\n");
        Files.move(next, offsetFile(node), StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path offsetFile(LabNode node) {
        return Path.of(node.home() + ".clock");
    }

    private static Path library() throws IOException {
        try (Stream<Path> directories = Files.list(Path.of("/usr/lib"))) {
            return directories
                    .map(directory -> directory.resolve("faketime/libfaketimeMT.so.1"))
                    .filter(Files::exists)
                    .findFirst()
                    .orElseThrow(() -> new IOException("clock jumps need libfaketime: apt install libfaketime"));
        }
    }
}
