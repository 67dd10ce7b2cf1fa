package tributary.device.internal.batman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.config.internal.Role;
import tributary.device.internal.mesh.MeshProfile;
import tributary.device.internal.wifi.FakeDevice;
import tributary.device.internal.wifi.HostSettings;

/** Decisions and failures, against stand-in programs. The bed in lab/ runs the real ones. */
class BatmanNetworkTest {
    private static final String PSK = "5a".repeat(32);
    private static final MeshProfile PROFILE = new MeshProfile(Role.RELAY, "ados-0123456789", PSK, 36, "802.11s", 258);

    @TempDir
    Path root;

    private FakeDevice device;
    private BatmanNetwork network;

    @BeforeEach
    void aPiWithTwoAdapters() throws IOException {
        device = new FakeDevice(root);
        device.plug("builtin", "sdio");
        device.plug("drone", "usb");
        device.plug("spare", "usb");
        device.set("bat0", "type", "1");
        network = network("radio = [\"monitor:drone\"]");
    }

    @AfterEach
    void down() {
        network.down();
    }

    @Test
    void neitherTheBuiltInWifiNorADroneRadioCounts() throws IOException {
        assertThat(network.capable()).isTrue();
        String bothForTheDrone = "radio = [\"monitor:drone\", \"monitor:spare\"]\n";
        assertThat(network(bothForTheDrone).capable()).isFalse();
        assertThatThrownBy(() -> network(bothForTheDrone).up(PROFILE))
                .hasMessageContaining("no second USB WiFi adapter");
        assertThat(network(bothForTheDrone + "batman.adapter = builtin").capable())
                .isTrue();
    }

    @Test
    void theKeyIsInNoArgumentAndStaysInNoFile() throws IOException {
        network.up(PROFILE);
        assertThat(network.state().meshIface()).isEqualTo("spare");
        assertThat(device.calls())
                .contains("ip address add 10.223.1.2/16 broadcast + dev bat0")
                .noneMatch(call -> call.contains(PSK));
        Path given = root.resolve("supplicant.conf");
        assertThat(given).content().contains("key_mgmt=SAE", "sae_password=\"" + PSK, "frequency=5180");
        assertThat(Files.getPosixFilePermissions(given)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(root.resolve("run")).isEmptyDirectory();
    }

    @Test
    void anAdapterPluggedInAgainRejoinsTheSameBat0() throws IOException {
        network.up(PROFILE);
        device.plug("spare", "usb");
        assertThat(network.state().up()).isFalse();
        device.forgetCalls();
        network.up(PROFILE);
        assertThat(network.state().up()).isTrue();
        assertThat(device.calls()).noneMatch(call -> call.contains("destroy"));
    }

    @Test
    void theNodeGoesByTheMacThatIsOnTheAir() throws IOException {
        // As NetworkManager does, while the adapter is being claimed or later.
        device.install("iw", """
                [ $1 != phy ] || cat $root/phy
                [ "$*" != "reg set US" ] || [ -e $root/late ] || echo 02:00:00:00:00:aa >$root/sys/class/net/spare/address
                [ "$*" != "reg get" ] || echo country US""");
        network = network("batman.adapter = spare, country = US");
        network.up(PROFILE);
        assertThat(network.originator()).contains("02:00:00:00:00:aa");

        Files.createFile(root.resolve("late"));
        device.set("spare", "address", "02:00:00:00:00:bb");
        assertThat(network.state().up()).isFalse();
        network.up(PROFILE);
        assertThat(network.originator()).contains("02:00:00:00:00:bb");
    }

    @Test
    void aDatabaseOfCountriesThatWasInstalledSinceBootIsLoaded() throws IOException {
        device.install("iw", """
                case $* in
                  phy*) cat $root/phy ;;
                  "reg reload") touch $root/database ;;
                  "reg set US") [ ! -e $root/database ] || echo country US >$root/country ;;
                  "reg get") cat $root/country ;;
                esac""");
        Files.writeString(root.resolve("country"), "country 00");
        network = network("batman.adapter = spare, country = US");
        network.up(PROFILE);
        assertThat(root.resolve("country")).hasContent("country US");
    }

    @Test
    void aSupplicantsComplaintIsPassedOn() throws IOException {
        device.install("wpa_supplicant", "echo 'Failed to initialize driver interface'");
        assertThatThrownBy(() -> network.up(PROFILE)).hasMessageEndingWith("Failed to initialize driver interface");
        assertThat(network.state().up()).isFalse();
    }

    @Test
    void ibssIsOfferedButNeverTakenUnasked() throws IOException {
        device.editPhy("* mesh point", "* other");
        assertThatThrownBy(() -> network.up(PROFILE)).hasMessageContainingAll("no mesh point mode", "ibss");
        assertThat(device.calls()).noneMatch(call -> call.contains("ibss"));
    }

    @Test
    void anAdapterWithOneInterfaceOffersTheCable() throws IOException {
        network.up(PROFILE);
        device.install("iw", "echo 'command failed: Operation not supported (-95)' >&2; exit 161");
        assertThat(network.openPairing().notice().orElseThrow())
                .contains("spare cannot hold a second interface", "mesh join --receiver");
    }

    private BatmanNetwork network(String config) throws IOException {
        HostSettings settings = HostSettings.read(device.settings(config));
        return new BatmanNetwork(settings, root.resolve("run"), device.adapters(), device.tools());
    }
}
