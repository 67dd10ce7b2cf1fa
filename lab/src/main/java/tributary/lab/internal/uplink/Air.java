package tributary.lab.internal.uplink;

import java.io.Closeable;
import java.io.IOException;
import tributary.lab.internal.hosts.Host;

/** Monitor interfaces on test hosts. A frame that is injected on one is heard on those that have a path to it. */
interface Air extends Closeable {
    /** The name is unique among all hosts. */
    void plugIn(Host host, String adapter) throws IOException;

    /** Sets the path between two adapters, in both directions. A loss of 1 is a shadow. */
    void setPath(String one, String other, double loss, int signalDbm) throws IOException;
}
