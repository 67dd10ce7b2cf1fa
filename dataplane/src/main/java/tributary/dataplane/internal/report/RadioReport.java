package tributary.dataplane.internal.report;

import java.util.List;

/**
 * One of this node's radios.
 *
 * @param name as configured, such as {@code monitor:wlan1}
 * @param problem why it is not present, in plain words; empty when it is
 * @param otherChannelIds WFB-ng streams heard that are not listened to, as {@code link id << 8 | radio port}
 */
public record RadioReport(String name, boolean present, String problem, long frames, List<Integer> otherChannelIds) {}
