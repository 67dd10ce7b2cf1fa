package tributary.dataplane.internal.combine;

import java.util.ArrayList;
import java.util.List;
import tributary.dataplane.internal.report.CombineReport.Antenna;
import tributary.protocol.wfb.ForwardHeader;

/** Sums up the signal at each antenna of one source, between two reports. */
public final class AntennaStatistics {
    /** Eight adapters with two antennas each. Those beyond it are left out until the next report. */
    public static final int MAX_ROWS = 16;

    private static final class Row {
        long key;
        long packets;
        int rssiMin;
        long rssiSum;
        int rssiMax;
        int snrMin;
        long snrSum;
        int snrMax;
    }

    private final Row[] rows = new Row[MAX_ROWS];
    private int used;

    public AntennaStatistics() {
        for (int slot = 0; slot < MAX_ROWS; slot++) {
            rows[slot] = new Row();
        }
    }

    public void add(ForwardHeader heard) {
        for (int slot = heard.antennaCount() - 1; slot >= 0; slot--) {
            int rssi = heard.signalDbm(slot);
            int snr = heard.noiseDbm(slot) == ForwardHeader.UNKNOWN_NOISE ? 0 : rssi - heard.noiseDbm(slot);
            long key = key(heard.adapter(), heard.antenna(slot), heard.mhz(), heard.mcs(), heard.bandwidthMhz());
            merge(key, 1, rssi, rssi, rssi, snr, snr, snr);
        }
    }

    /** Adds what a relay has summed up already. */
    public void add(Antenna sum) {
        long key = key(sum.adapter(), sum.antenna(), sum.mhz(), sum.mcs(), sum.bandwidthMhz());
        merge(
                key,
                sum.packets(),
                sum.rssiMin(),
                sum.rssiAvg(),
                sum.rssiMax(),
                sum.snrMin(),
                sum.snrAvg(),
                sum.snrMax());
    }

    /** Returns the sums, and starts over. */
    public List<Antenna> drain() {
        List<Antenna> sums = new ArrayList<>(used);
        for (int slot = 0; slot < used; slot++) {
            Row row = rows[slot];
            sums.add(new Antenna(
                    (int) (row.key >> 40) & 0xff,
                    (int) (row.key >> 32) & 0xff,
                    (int) (row.key >> 16) & 0xffff,
                    (int) (row.key >> 8) & 0xff,
                    (int) row.key & 0xff,
                    row.packets,
                    row.rssiMin,
                    (int) (row.rssiSum / row.packets),
                    row.rssiMax,
                    row.snrMin,
                    (int) (row.snrSum / row.packets),
                    row.snrMax));
        }
        used = 0;
        return sums;
    }

    private void merge(long key, long packets, int rssiMin, int rssi, int rssiMax, int snrMin, int snr, int snrMax) {
        int slot = 0;
        while (slot < used && rows[slot].key != key) {
            slot++;
        }
        if (slot == MAX_ROWS || packets <= 0) {
            return;
        }
        Row row = rows[slot];
        if (slot == used) {
            used++;
            row.key = key;
            row.packets = row.rssiSum = row.snrSum = 0;
            row.rssiMin = row.snrMin = Integer.MAX_VALUE;
            row.rssiMax = row.snrMax = Integer.MIN_VALUE;
        }
        row.packets += packets;
        row.rssiSum += rssi * packets;
        row.snrSum += snr * packets;
        row.rssiMin = Math.min(row.rssiMin, rssiMin);
        row.rssiMax = Math.max(row.rssiMax, rssiMax);
        row.snrMin = Math.min(row.snrMin, snrMin);
        row.snrMax = Math.max(row.snrMax, snrMax);
    }

    private static long key(long adapter, long antenna, long mhz, long mcs, long bandwidthMhz) {
        return adapter << 40 | antenna << 32 | mhz << 16 | mcs << 8 | bandwidthMhz;
    }
}
