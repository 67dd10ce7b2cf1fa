package tributary.node.internal.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(name = "completion", description = "Print tab completion for bash and zsh: source <(tributary completion)")
final class CompletionCommand implements Runnable {
    @Override
    public void run() {
        System.out.print(AutoComplete.bash("tributary", Main.commandLine(Commands.NAMES)));
    }
}
