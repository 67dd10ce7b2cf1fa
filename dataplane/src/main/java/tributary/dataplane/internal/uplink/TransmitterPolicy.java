package tributary.dataplane.internal.uplink;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the radio that sends to the drone, on the assumption that the drone hears best the one that hears it best. It
 * reads no clock and sends nothing.
 *
 * <p>A radio is in a shadow once another has heard the drone after it, and its own word is overdue. That takes a few
 * pictures at any frame rate, and a pause of the drone puts nobody in one. Among the others, those that hear nearly the
 * most packets are candidates, and the strongest wins.
 */
final class TransmitterPolicy {
    /**
     * What the simulation tunes.
     *
     * @param jitterNs how far apart two radios' times for one packet may lie
     * @param silenceNs how long after its last packet a radio counts as hearing the drone
     * @param memoryNs the time constant of the packet counts
     * @param leastPackets how many packets the best radio's count keeps, however slowly they come
     * @param leastShare of the best radio's packets, which a candidate must hear
     * @param hysteresisDb by how much a candidate must be stronger than the transmitter to take over
     */
    record Tuning(long jitterNs, long silenceNs, long memoryNs, int leastPackets, double leastShare, int hysteresisDb) {
        static final Tuning STANDARD =
                new Tuning(MILLISECONDS.toNanos(12), MILLISECONDS.toNanos(120), MILLISECONDS.toNanos(150), 20, 0.75, 4);
    }

    /** A newcomer must hear this much more than the transmitter need, or the two would swap at the threshold. */
    private static final double SHARE_HYSTERESIS = 0.1;

    private final Tuning tuning;
    private @Nullable UplinkRadio transmitter;
    private long lookedNs;

    TransmitterPolicy(Tuning tuning, long nowNs) {
        this.tuning = tuning;
        this.lookedNs = nowNs;
    }

    /** Null while no radio that works hears the drone. */
    @Nullable
    UplinkRadio choose(List<UplinkRadio> radios, long nowNs) {
        update(radios, nowNs);
        double mostPackets = 0;
        for (int rank = 0; rank < radios.size(); rank++) {
            if (isInTouch(radios.get(rank), nowNs)) {
                mostPackets = Math.max(mostPackets, radios.get(rank).contact.recentPackets);
            }
        }
        UplinkRadio best = null;
        double bestDbm = Double.NEGATIVE_INFINITY;
        for (int rank = 0; rank < radios.size(); rank++) {
            UplinkRadio radio = radios.get(rank);
            boolean isTransmitter = radio.equals(transmitter);
            double leastShare = tuning.leastShare + (isTransmitter ? 0 : SHARE_HYSTERESIS);
            double dbm = radio.contact.signalDbm + (isTransmitter ? tuning.hysteresisDb - 0.5 : 0);
            if (isInTouch(radio, nowNs) && radio.contact.recentPackets >= leastShare * mostPackets && dbm > bestDbm) {
                best = radio;
                bestDbm = dbm;
            }
        }
        transmitter = best;
        return best;
    }

    /** Whether it works, and hears the drone. */
    boolean isInTouch(UplinkRadio radio, long nowNs) {
        return hearsTheDrone(radio, nowNs) && !radio.isFailing(nowNs) && untilOutOfTouchNs(radio, nowNs) > 0;
    }

    /** How long a radio stays in touch if nothing more is heard of it. */
    long untilOutOfTouchNs(UplinkRadio radio, long nowNs) {
        Contact contact = radio.contact;
        long lagNs = radio.reportIntervalNs() + radio.delayNs();
        long untilSilentNs = contact.heardNs + tuning.silenceNs + lagNs - nowNs;
        return contact.isBehind
                ? Math.min(untilSilentNs, contact.behindSinceNs + tuning.jitterNs + lagNs - nowNs)
                : untilSilentNs;
    }

    private void update(List<UplinkRadio> radios, long nowNs) {
        double mostPackets = tuning.leastPackets;
        for (int rank = 0; rank < radios.size(); rank++) {
            mostPackets = Math.max(mostPackets, radios.get(rank).contact.recentPackets);
        }
        double kept =
                Math.max(Math.exp((lookedNs - nowNs) / (double) tuning.memoryNs), tuning.leastPackets / mostPackets);
        lookedNs = nowNs;
        long shortestSilenceNs = Long.MAX_VALUE;
        for (int rank = 0; rank < radios.size(); rank++) {
            Contact contact = radios.get(rank).contact;
            contact.recentPackets = contact.recentPackets * kept + contact.newPackets;
            contact.newPackets = 0;
            if (hearsTheDrone(radios.get(rank), nowNs)) {
                shortestSilenceNs = Math.min(shortestSilenceNs, nowNs - contact.heardNs);
            }
        }
        for (int rank = 0; rank < radios.size(); rank++) {
            Contact contact = radios.get(rank).contact;
            if (!contact.isBehind && nowNs - contact.heardNs - tuning.jitterNs > shortestSilenceNs) {
                contact.isBehind = true;
                contact.behindSinceNs = nowNs;
            }
        }
    }

    private static boolean hearsTheDrone(UplinkRadio radio, long nowNs) {
        return radio.contact.hasHeard && !radio.contact.hearsOnlyAnotherDrone(nowNs);
    }
}
