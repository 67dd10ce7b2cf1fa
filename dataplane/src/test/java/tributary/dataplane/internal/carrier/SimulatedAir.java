package tributary.dataplane.internal.carrier;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.SplittableRandom;
import tributary.protocol.internal.air.InjectedFrame;
import tributary.protocol.internal.air.Modulation;
import tributary.protocol.internal.carrier.CarrierFrame;
import tributary.protocol.internal.carrier.CarrierKey;

/** Endpoints on one channel, under a fake clock. Frames take their airtime, one after another, and some are lost. */
final class SimulatedAir {
    static final Modulation MCS_3 = new Modulation(3, 20, false, false, false);
    static final String EVERYONE = "ff:ff:ff:ff:ff:ff";

    /** Every frame that was on the air, as captured. */
    final List<byte[]> recording = new ArrayList<>();

    double loss;
    long nowNs;

    private record InFlight(Station sender, ByteBuffer frame, long arrivesNs) {}

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Station> stations = new ArrayList<>();
    private final Queue<InFlight> inFlight = new ArrayDeque<>();
    private final int mtu;
    private long freeAtNs;

    SimulatedAir(int mtu) {
        this.mtu = mtu;
    }

    final class Station {
        final String mac;
        final CarrierCounters counters = new CarrierCounters();
        final List<byte[]> received = new ArrayList<>();
        final List<Long> receivedNs = new ArrayList<>();
        boolean isDeaf;
        int mostFramesInTheDriver;

        private final Queue<byte[]> tapQueue = new ArrayDeque<>();
        private final PacedInjector injector;
        private final CarrierEndpoint endpoint;

        private Station(String mac, CarrierKey key) {
            this.mac = mac;
            injector = new PacedInjector(MCS_3, mtu, this::inject, counters, nowNs);
            endpoint = new CarrierEndpoint(
                    new CarrierEndpoint.Plan(key, mac, OptionalInt.empty()),
                    injector,
                    this::onPacket,
                    random.split(),
                    nowNs);
        }

        /** Sends an Ethernet frame that holds the number and then noise, and returns it. */
        byte[] send(String destination, int number, int bytes) {
            byte[] packet = new byte[bytes];
            random.nextBytes(packet);
            CarrierFrame.putMac(ByteBuffer.wrap(packet), CarrierFrame.parseMac(destination))
                    .putInt(number);
            tapQueue.add(packet);
            return packet;
        }

        void hear(byte[] captured) {
            var frame = new CarrierFrame();
            if (!isDeaf && frame.read(ByteBuffer.wrap(captured))) {
                endpoint.onFrame(frame, nowNs);
            }
        }

        private long work() {
            while (!tapQueue.isEmpty() && injector.untilRoomNs(nowNs) <= 0) {
                endpoint.send(ByteBuffer.wrap(tapQueue.remove()), nowNs);
            }
            long idleNs = endpoint.poll(nowNs);
            return tapQueue.isEmpty() ? idleNs : Math.min(idleNs, injector.untilRoomNs(nowNs));
        }

        private boolean inject(ByteBuffer frame) {
            freeAtNs = Math.max(freeAtNs, nowNs) + MCS_3.airtimeNs(frame.limit() - Modulation.RADIOTAP_BYTES);
            inFlight.add(new InFlight(
                    this, ByteBuffer.wrap(InjectedFrame.asHeard(frame.array(), frame.limit(), 5180, -60)), freeAtNs));
            long held = inFlight.stream()
                    .filter(other -> other.sender().equals(this))
                    .count();
            mostFramesInTheDriver = Math.max(mostFramesInTheDriver, (int) held);
            return frame.limit() <= mtu;
        }

        private void onPacket(byte[] buffer, int offset, int length) {
            received.add(Arrays.copyOfRange(buffer, offset, offset + length));
            receivedNs.add(nowNs);
        }
    }

    static int numberOf(byte[] packet) {
        return ByteBuffer.wrap(packet).getInt(CarrierFrame.MAC_BYTES);
    }

    Station start(int number, CarrierKey key) {
        var station = new Station("02:00:00:00:00:%02x".formatted(number), key);
        stations.add(station);
        return station;
    }

    void stop(Station station) {
        stations.remove(station);
    }

    void runMs(long durationMs) {
        runNs(MILLISECONDS.toNanos(durationMs));
    }

    void runNs(long durationNs) {
        for (long endNs = nowNs + durationNs; nowNs < endNs; ) {
            while (!inFlight.isEmpty() && inFlight.element().arrivesNs() <= nowNs) {
                deliver(inFlight.remove());
            }
            long stepNs = endNs - nowNs;
            for (Station station : stations) {
                stepNs = Math.min(stepNs, station.work());
            }
            nowNs += Math.max(
                    1,
                    inFlight.isEmpty()
                            ? stepNs
                            : Math.min(stepNs, inFlight.element().arrivesNs() - nowNs));
        }
    }

    private void deliver(InFlight arrived) {
        recording.add(arrived.frame().array());
        for (Station station : stations) {
            if (!station.equals(arrived.sender()) && random.nextDouble() >= loss) {
                station.hear(arrived.frame().array());
            }
        }
    }
}
