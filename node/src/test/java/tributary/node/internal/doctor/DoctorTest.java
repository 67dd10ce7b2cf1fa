package tributary.node.internal.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.FakeDevice;
import tributary.node.NodeProcess;
import tributary.protocol.Recording;
import tributary.protocol.wfb.GroundKey;
import tributary.protocol.wfb.LinkKeys;

class DoctorTest {
    private static final String RADIO = "radio = [\"monitor:drone\"]\n";

    @TempDir
    Path root;

    private FakeDevice device;

    @BeforeEach
    void twoAdapters() throws IOException {
        device = new FakeDevice(root);
        device.plug("drone", "usb");
        device.plug("spare", "usb");
    }

    @Test
    void aSoundDeviceHasNoComplaint() throws IOException {
        assertThat(adapterComplaints(RADIO)).isEmpty();
    }

    @Test
    void namesAMissingRadioAndABlockedOne() throws IOException {
        device.set("spare", "phy80211/rfkill3/state", "0");
        assertThat(adapterComplaints("radio = [\"monitor:gone\"]"))
                .contains("gone is missing", "spare is switched off", "rfkill unblock");
    }

    @Test
    void namesWhatADriverLacks() throws IOException {
        device.editPhy("* monitor", "* other");
        device.editPhy("<= 2048", "<= 1");
        assertThat(adapterComplaints(RADIO)).contains("has no monitor mode", "cannot hold a second interface");
    }

    @Test
    void asksForTheCountryWhenTheMeshMayNotSend() throws IOException {
        device.editPhy("[36] (23.0 dBm)", "[36] (20.0 dBm) (no IR)");
        assertThat(adapterComplaints(RADIO)).contains("FAIL", "channel 36", "set country");
    }

    @Test
    void namesThePackagesToInstall() {
        assertThat(SystemChecks.programs(device.tools(), "iw", "rfkill").remedy())
                .endsWith("apt install rfkill");
    }

    @Test
    void warnsOfTheKernelsDefaultBuffers() throws IOException {
        assertThat(SystemChecks.buffers(Files.writeString(root.resolve("max"), "212992\n"))
                        .level())
                .isEqualTo(Finding.Level.WARN);
        assertThat(SystemChecks.buffers(Files.writeString(root.resolve("max"), "8388608\n"))
                        .level())
                .isEqualTo(Finding.Level.OK);
    }

    @Test
    void findsATakenPort() throws IOException {
        String address = NodeProcess.randomLoopbackAddress();
        var settings = device.settings("bind = \"" + address + "\"");
        try (var taken = new DatagramSocket(5800, InetAddress.getByName(address))) {
            assertThat(complaints(PortChecks.run(settings, Tools.installed())))
                    .contains("UDP " + taken.getLocalPort() + " (fragments) is taken by");
        }
        assertThat(complaints(PortChecks.run(settings, Tools.installed()))).isEmpty();
    }

    @Test
    void tellsAnotherLinkIdFromAWrongKey() {
        GroundKey right = Recording.groundKey();
        assertThat(air(7669206, right)).startsWith("ok").contains("7669206", "the key opens it");
        assertThat(air(5, right)).startsWith("FAIL").contains("7669206", "but link-id is 5");
        assertThat(air(7669206, LinkKeys.generate().ground()))
                .startsWith("FAIL")
                .contains("does not open it");
    }

    private static String air(int linkId, GroundKey key) {
        var check = new AirCheck(linkId, Optional.of(key));
        Recording.named("h264-small").frames().forEach(frame -> check.heard(frame.bytes(), frame.bytes().length));
        return check.verdict("wlan1").inWords();
    }

    private String adapterComplaints(String config) throws IOException {
        return complaints(AdapterChecks.run(device.settings(config), device.adapters(), device.tools()));
    }

    private static String complaints(List<Finding> findings) {
        List<Finding> bad = findings.stream()
                .filter(finding -> finding.level() != Finding.Level.OK)
                .toList();
        assertThat(bad).noneMatch(finding -> finding.remedy().isEmpty());
        return String.join("\n", bad.stream().map(Finding::inWords).toList());
    }
}
