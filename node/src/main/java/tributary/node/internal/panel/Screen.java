package tributary.node.internal.panel;

import tributary.device.internal.panel.Button;
import tributary.device.internal.panel.Page;

/** One state of the panel. Screens run under the panel's lock, and never block. */
interface Screen {
    Page draw();

    /** Returns the screen to show next, which may be this one. */
    Screen press(Button button);

    /** The screen that takes over without a press, because what this one waited for has happened. */
    default Screen successor() {
        return this;
    }

    /** Whether something is under way that the operator is watching, so that the panel is not idle. */
    default boolean isBusy() {
        return false;
    }
}
