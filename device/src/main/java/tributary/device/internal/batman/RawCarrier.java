package tributary.device.internal.batman;

import java.io.IOException;
import tributary.device.internal.mesh.MeshProfile;
import tributary.device.internal.wifi.Adapter;
import tributary.protocol.internal.carrier.CarrierKey;

/** Tributary's own frames, for adapters that can only capture and inject. */
record RawCarrier(Adapter adapter, int mhz, RawRadio radio) implements Carrier {
    static RawCarrier join(MeshHost host, Adapter adapter, int mhz, MeshProfile profile) throws IOException {
        var carrier = new RawCarrier(adapter, mhz, new RawRadio(host, adapter, mhz));
        try {
            carrier.changeKey(profile);
            return carrier;
        } catch (IOException e) {
            carrier.close();
            throw e;
        }
    }

    @Override
    public String hardInterface() {
        return RawRadio.MESH_INTERFACE;
    }

    @Override
    public boolean isAlive() {
        return radio.isAlive();
    }

    @Override
    public void changeKey(MeshProfile profile) throws IOException {
        radio.carryMesh(new CarrierKey(profile.meshId(), profile.pskHex()));
    }

    @Override
    public void openPairing(boolean asReceiver) throws IOException {
        radio.openPairing(asReceiver);
    }

    @Override
    public void closePairing() {
        radio.closePairing();
    }

    @Override
    public void close() {
        radio.close();
    }
}
