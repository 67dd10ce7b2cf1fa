package tributary.actors.internal.status;

import tributary.dataplane.internal.report.ForwardReport;

/** Where a relay sends, and how that goes. */
public record RelayStatus(String receiverIp, int receiverPort, ForwardReport report) {}
