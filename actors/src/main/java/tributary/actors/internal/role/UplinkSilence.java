package tributary.actors.internal.role;

import tributary.actors.internal.transport.LoopCommands;
import tributary.dataplane.internal.loop.CombineLoop;

/** Keeps twins from transmitting together: a receiver is silent while it listens for one, and after it has given way. */
final class UplinkSilence {
    private final LoopCommands<CombineLoop.Command> commands;
    private boolean listening;
    private boolean gaveWay;

    UplinkSilence(LoopCommands<CombineLoop.Command> commands) {
        this.commands = commands;
    }

    synchronized void setListening(boolean now) {
        set(now, gaveWay);
    }

    synchronized void setGaveWay(boolean now) {
        set(listening, now);
    }

    private void set(boolean nowListening, boolean nowGaveWay) {
        if ((nowListening || nowGaveWay) != (listening || gaveWay)) {
            commands.put(new CombineLoop.SilenceUplink(nowListening || nowGaveWay));
        }
        listening = nowListening;
        gaveWay = nowGaveWay;
    }
}
