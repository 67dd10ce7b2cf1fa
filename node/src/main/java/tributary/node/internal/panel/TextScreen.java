package tributary.node.internal.panel;

import java.util.List;
import java.util.function.Supplier;
import tributary.device.internal.panel.Button;
import tributary.device.internal.panel.Page;

/** Lines to read: a message, or a list that keeps up with the node. */
final class TextScreen implements Screen {
    private final String title;
    private final Supplier<List<String>> lines;
    private final Screen back;
    private final Scroller scroller = new Scroller();

    TextScreen(String title, Supplier<List<String>> lines, Screen back) {
        this.title = title;
        this.lines = lines;
        this.back = back;
    }

    static Screen message(String title, String sentence, Screen back) {
        return new TextScreen(title, () -> Page.wrap(sentence), back);
    }

    @Override
    public Page draw() {
        return scroller.page(title, "", lines.get(), "4:back");
    }

    @Override
    public Screen press(Button button) {
        scroller.press(button);
        return button == Button.B3 || button == Button.B4 ? back : this;
    }
}
