package tributary.node.internal.panel;

import java.util.List;
import tributary.device.internal.panel.Button;
import tributary.device.internal.panel.Page;

/** A window on more lines than fit, moved by B1 and B2. */
final class Scroller {
    private int top;

    void press(Button button) {
        if (button == Button.B1) {
            top = Math.max(0, top - 1);
        } else if (button == Button.B2) {
            top++;
        }
    }

    Page page(String title, String badge, List<String> lines, String hint) {
        top = Math.min(top, Math.max(0, lines.size() - Page.ROWS));
        List<String> shown = lines.subList(top, Math.min(lines.size(), top + Page.ROWS));
        return new Page(title, badge, Page.plain(shown), Page.spread(lines.size() > Page.ROWS ? "1^ 2v" : "", hint));
    }
}
