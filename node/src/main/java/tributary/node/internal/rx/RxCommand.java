package tributary.node.internal.rx;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import tributary.device.internal.wifi.MonitorRadios;

@Command(
        name = "rx",
        sortOptions = false,
        description = "Receive as wfb_rx does, with its flags and reports, and no cluster.")
public final class RxCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private RxOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        try {
            options.check();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        if (options.capture != null) {
            return CaptureRun.run(options.capture, options);
        }
        if (options.channel == null) {
            return listen();
        }
        try (MonitorRadios adapters =
                MonitorRadios.keep(options.interfaces, options.channelWidth(), Optional.empty())) {
            adapters.tune(options.channel);
            return listen();
        }
    }

    private int listen() throws IOException, InterruptedException {
        return options.forwards ? ForwardRun.run(options) : AggregateRun.run(options);
    }
}
