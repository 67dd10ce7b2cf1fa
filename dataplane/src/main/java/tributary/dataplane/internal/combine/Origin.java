package tributary.dataplane.internal.combine;

import tributary.dataplane.internal.report.CombineReport.SourceKind;

/** Where packets come from, in the order in which they were heard there. Equal origins are one source. */
public interface Origin {
    SourceKind kind();

    String name();

    String address();

    /** An origin that only ever sends: a radio, or a stock forwarder. */
    record Plain(SourceKind kind, String name, String address) implements Origin {}
}
