package tributary.device.internal.mesh;

import java.net.InetAddress;
import java.util.List;

/** A receiver's look-out for others of its mesh, such as one that runs from a copy of its SD card. */
public interface TwinWatch extends AutoCloseable {
    /** Finds none. */
    TwinWatch NONE = new TwinWatch() {
        @Override
        public List<Twin> twins() {
            return List.of();
        }

        @Override
        public void close() {}
    };

    /**
     * Another receiver that is on the mesh now.
     *
     * @param address on batman, this node's own
     * @param senior whether it had run longer than this one when they met. Of two twins, exactly one sees a senior
     */
    record Twin(InetAddress address, String mac, String ownMac, boolean senior) {}

    /** Answers at once. */
    List<Twin> twins();

    @Override
    void close();
}
