package tributary.protocol.pcap;

import java.io.IOException;

/** One of the two file formats. It leaves each frame in its {@link CaptureInput}. */
interface CaptureFormat {
    int RADIOTAP_LINK_TYPE = 127;

    boolean next() throws IOException;

    long timestampNs();
}
