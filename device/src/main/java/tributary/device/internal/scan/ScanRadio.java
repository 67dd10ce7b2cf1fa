package tributary.device.internal.scan;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import tributary.config.internal.Channels;
import tributary.dataplane.internal.net.BatchReceiver;
import tributary.dataplane.internal.net.PacketSockets;
import tributary.dataplane.internal.net.Socket;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.Phy;
import tributary.device.internal.wifi.RadioTuning;
import tributary.device.internal.wifi.Tuner;
import tributary.protocol.wfb.AirFrame;

/** A monitor interface under a scan. One that is no WiFi device cannot be tuned, and is heard where it is. */
final class ScanRadio implements ChannelScan.Radio {
    private static final Duration PAUSE = Duration.ofMillis(10);

    private final String name;
    private final Optional<Adapter> adapter;
    private final Tuner tuner;
    private final RadioTuning start;
    private final BatchReceiver receiver = new BatchReceiver();

    ScanRadio(String name, Tuner tuner, RadioTuning start) {
        this.name = name;
        this.adapter = tuner.adapters().find(name);
        this.tuner = tuner;
        this.start = start;
    }

    @Override
    public List<Integer> channels() throws IOException {
        if (adapter.isEmpty()) {
            return List.of(start.channel());
        }
        return Phy.of(adapter.get(), tuner.tools()).channels().stream()
                .filter(Phy.Channel::mayListen)
                .map(channel -> Channels.isNumbered(channel.number()) && Channels.mhz(channel.number()) == channel.mhz()
                        ? channel.number()
                        : channel.mhz())
                .toList();
    }

    @Override
    public boolean tune(RadioTuning tuning) {
        if (adapter.isEmpty()) {
            return tuning.equals(start);
        }
        try {
            tuner.setChannel(adapter.get(), tuning);
            return true;
        } catch (IOException notOnThisAdapter) {
            return false;
        }
    }

    /** A fresh socket holds no frame of the channel before. */
    @Override
    public void listen(Duration time, AirSurvey survey) throws IOException {
        try (Socket socket = PacketSockets.openForPrefix(name, AirFrame.ADDRESS_PREFIX, Socket.RECEIVE_BUFFER_BYTES)) {
            long endNs = System.nanoTime() + time.toNanos();
            while (System.nanoTime() - endNs < 0) {
                if (receiver.drain(socket, (frame, sender, nowNs) -> survey.heard(frame.array(), frame.limit()), 0)
                        < BatchReceiver.SLOTS) {
                    LockSupport.parkNanos(PAUSE.toNanos());
                }
            }
        }
    }
}
