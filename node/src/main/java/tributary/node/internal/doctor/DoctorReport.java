package tributary.node.internal.doctor;

import java.util.Comparator;
import java.util.List;
import tributary.actors.internal.health.Checkup;

/** {@code ok} is false if a check failed. */
record DoctorReport(boolean ok, List<Finding> findings) {
    static DoctorReport of(List<Finding> findings) {
        return new DoctorReport(
                findings.stream().noneMatch(finding -> finding.level() == Finding.Level.FAIL),
                Finding.withoutRepeats(findings));
    }

    /** The part that the other nodes are told. */
    Checkup checkup() {
        List<Checkup.Complaint> complaints = findings.stream()
                .filter(finding -> finding.level() != Finding.Level.OK)
                .sorted(Comparator.comparing(Finding::level).reversed())
                .map(finding -> new Checkup.Complaint(
                        finding.level() == Finding.Level.FAIL, finding.topic(), finding.text(), finding.remedy()))
                .toList();
        return new Checkup(
                complaints,
                0,
                complaints.stream().anyMatch(complaint -> complaint.topic().equals("power")));
    }
}
