package tributary.node.internal.panel;

import java.util.List;
import java.util.concurrent.TimeUnit;
import tributary.device.internal.panel.Button;
import tributary.device.internal.panel.Page;
import tributary.device.internal.panel.PanelView;

/** The panel's state, shared by the hardware and the API. It has no thread: it moves on when looked at or pressed. */
public final class Panel {
    private static final long IDLE_NS = TimeUnit.SECONDS.toNanos(60);

    private final Screen home;
    private Screen current;
    private Page shown = new Page("", "", List.of(), "");
    private long lastActiveNs;

    Panel(Screen home, long nowNs) {
        this.home = home;
        current = home;
        lastActiveNs = nowNs;
    }

    synchronized PanelView view(long nowNs) {
        if (current.isBusy()) {
            lastActiveNs = nowNs;
        }
        for (Screen next = current.successor(); !next.equals(current); next = current.successor()) {
            current = next;
        }
        boolean idle = nowNs - lastActiveNs >= IDLE_NS;
        if (idle) {
            current = home;
        }
        shown = current.draw();
        return new PanelView(shown, idle);
    }

    /** Gives the press to the screen that the operator saw last, and returns what was pressed on, for the audit log. */
    synchronized String press(Button button, long nowNs) {
        String pressedOn = shown.summary();
        current = current.press(button);
        lastActiveNs = nowNs;
        return pressedOn;
    }
}
