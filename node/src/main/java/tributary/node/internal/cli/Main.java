package tributary.node.internal.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import tributary.config.internal.SettingsException;
import tributary.dataplane.internal.support.Failures;
import tributary.node.internal.core.Version;

/** The {@code tributary} program. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // The ADOS Ground Agent's scripts say "ados gs mesh health".
        boolean prefixed = arguments.length > 0 && arguments[0].equals("gs");
        String[] words = prefixed ? Arrays.copyOfRange(arguments, 1, arguments.length) : arguments;
        boolean named = words.length > 0 && Commands.NAMES.contains(words[0]);
        System.exit(commandLine(named ? List.of(words[0]) : Commands.NAMES).execute(words));
    }

    static CommandLine commandLine(List<String> commands) {
        CommandSpec root = CommandSpec.create().name("tributary").version("tributary " + Version.CURRENT);
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Print the version.")
                .build());
        root.usageMessage()
                .description("Distributed receive for WFB-ng drone video.")
                .footer("", "Exit codes: 0 done, 1 failed, 2 wrong usage, 3 no node answers, 4 not allowed.");
        CommandLine program = new CommandLine(root);
        for (String name : commands) {
            Commands.named(name).ifPresent(type -> program.addSubcommand(name, type));
        }
        addHelp(program);
        return program.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, words) -> misuse(e))
                .setExecutionExceptionHandler((e, command, parsed) -> failure(e));
    }

    private static void addHelp(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        if (spec.findOption("--help") == null) {
            String[] names = spec.findOption('h') == null ? new String[] {"-h", "--help"} : new String[] {"--help"};
            spec.addOption(OptionSpec.builder(names)
                    .usageHelp(true)
                    .description("Print this help.")
                    .build());
        }
        command.getSubcommands().values().forEach(Main::addHelp);
    }

    private static int misuse(ParameterException e) {
        CommandLine command = e.getCommandLine();
        System.err.println("tributary: " + e.getMessage());
        UnmatchedArgumentException.printSuggestions(e, command.getErr());
        if (command.getSubcommands().isEmpty()) {
            System.err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
        } else {
            command.usage(System.err);
        }
        return CommandException.USAGE;
    }

    /** Anything unforeseen keeps its stack trace, for the bug report. */
    private static int failure(Exception thrown) throws Exception {
        Exception e = thrown instanceof UncheckedIOException unchecked && unchecked.getCause() != null
                ? unchecked.getCause()
                : thrown;
        if (!(e instanceof CommandException || e instanceof SettingsException || e instanceof IOException)) {
            throw e;
        }

        System.err.println("tributary: " + (e instanceof IOException ? Failures.describe(e) : e.getMessage()));
        return e instanceof CommandException failed ? failed.exitCode() : CommandException.FAILED;
    }
}
