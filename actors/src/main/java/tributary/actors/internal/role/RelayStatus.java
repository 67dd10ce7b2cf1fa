package tributary.actors.internal.role;

import tributary.actors.internal.transport.ForwardReport;

/** Where a relay sends, and how that goes. */
public record RelayStatus(String receiverIp, int receiverPort, ForwardReport report) {}
