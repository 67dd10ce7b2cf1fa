package tributary.node.internal.panel;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import tributary.device.internal.panel.Button;
import tributary.device.internal.panel.Page;

/** Stands in while the station carries out a command, then gives way to the result or to the refusal in words. */
final class WaitScreen implements Screen {
    private final String title;
    private final CompletableFuture<Screen> outcome;
    private final Screen back;

    <T> WaitScreen(String title, CompletionStage<T> command, Function<T, Screen> onSuccess, Screen back) {
        this.title = title;
        this.back = back;
        outcome = command.thenApply(onSuccess)
                .exceptionally(failure -> TextScreen.message(title + " failed", inWords(failure), back))
                .toCompletableFuture();
    }

    @Override
    public Page draw() {
        return new Page(title, "", Page.plain(List.of("Please wait...")), Page.spread("", "4:back"));
    }

    @Override
    public Screen press(Button button) {
        return button == Button.B4 ? back : this;
    }

    @Override
    public Screen successor() {
        return outcome.getNow(this);
    }

    @Override
    public boolean isBusy() {
        return true;
    }

    private static String inWords(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        return cause.getMessage() == null ? cause.toString() : cause.getMessage();
    }
}
