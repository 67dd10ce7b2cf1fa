package tributary.device.internal.batman;

import java.io.IOException;
import tributary.device.internal.mesh.MeshProfile;
import tributary.device.internal.wifi.Adapter;

/** An adapter that is on the air for the mesh. All but the first four methods may block. */
interface Carrier {
    Adapter adapter();

    int mhz();

    /** What batman-adv sends on. */
    String hardInterface();

    boolean isAlive();

    /** Moves to a profile that differs only in its key. The hard interface stays, and so does a pairing network. */
    void changeKey(MeshProfile profile) throws IOException;

    /** Adds the pairing network beside the mesh, on its channel. */
    void openPairing(boolean asReceiver) throws IOException;

    /** Undoes {@link #openPairing}, also one that failed. */
    void closePairing();

    void close();
}
