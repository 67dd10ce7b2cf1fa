package tributary.node.internal.panel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import tributary.device.internal.panel.Button;
import tributary.device.internal.panel.Page;

/** Choices below an optional text. B1 and B2 move, B3 confirms, B4 goes back. */
final class MenuScreen implements Screen {
    /** A choice; its action is given the menu and returns the next screen. */
    record Item(String label, UnaryOperator<Screen> action) {}

    private final String title;
    private final List<String> text;
    private final List<Item> items;
    private final Screen back;
    private int selected;

    MenuScreen(String title, List<String> text, List<Item> items, int selected, Screen back) {
        this.title = title;
        this.text = text;
        this.items = items;
        this.selected = selected;
        this.back = back;
    }

    /** Asks in up to three lines before doing something that is hard to undo. It starts on No. */
    static Screen confirm(String title, List<String> question, Item yes, Screen back) {
        return new MenuScreen(title, question, List.of(new Item("No", menu -> back), yes), 0, back);
    }

    @Override
    public Page draw() {
        var rows = new ArrayList<>(Page.plain(text));
        for (int i = 0; i < items.size(); i++) {
            rows.add(new Page.Row(items.get(i).label(), i == selected));
        }
        int top = Math.max(0, text.size() + selected + 1 - Page.ROWS);
        List<Page.Row> shown = rows.subList(top, Math.min(rows.size(), top + Page.ROWS));
        return new Page(title, "", shown, Page.spread("1^ 2v", "3:ok 4:back"));
    }

    @Override
    public Screen press(Button button) {
        return switch (button) {
            case B1 -> move(-1);
            case B2 -> move(1);
            case B3 -> items.get(selected).action().apply(this);
            case B4 -> back;
        };
    }

    private Screen move(int step) {
        selected = Math.floorMod(selected + step, items.size());
        return this;
    }
}
