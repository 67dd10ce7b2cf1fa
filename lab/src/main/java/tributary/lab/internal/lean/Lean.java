package tributary.lab.internal.lean;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tributary.config.internal.Forwarding;

@Command(
        name = "lab/run lean",
        mixinStandardHelpOptions = true,
        description = "Measures mesh bytes, loss and delay with forwarding = auto, beside all.")
public final class Lean implements Callable<Integer> {
    @Option(names = "--seed", description = "Default: 1.")
    private long seed = 1;

    @Option(names = "--seconds", description = "Of each flight. Default: 60.")
    private int seconds = 60;

    @Option(names = "--case", description = "Only the cases whose name holds this text.")
    private String only = "";

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Lean()).execute(arguments));
    }

    @Override
    public Integer call() {
        List<Case> cases = new ArrayList<>(Case.all(seed));
        cases.addAll(List.of(
                Case.narrowMesh(),
                Case.nearReceiver(64),
                Case.deafReceiver(16),
                Case.deafReceiver(64),
                Case.line(65, seed)));
        cases.removeIf(field -> !field.name().contains(only));
        System.out.println(Outcome.HEADING);
        for (Case field : cases) {
            for (Forwarding forwarding : Forwarding.values()) {
                System.out.println(Simulation.run(field, forwarding, seed, Duration.ofSeconds(seconds))
                        .row(field.name(), forwarding));
            }
        }
        return 0;
    }
}
