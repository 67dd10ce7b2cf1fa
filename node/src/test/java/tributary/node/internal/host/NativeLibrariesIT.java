package tributary.node.internal.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** One package serves amd64 and arm64 only while every jar that has native code has it for both. */
class NativeLibrariesIT {
    private static final int ELF_MACHINE_AT = 18;
    private static final int X86_64 = 62;
    private static final int AARCH64 = 183;

    @Test
    void whatIsThereForX86IsThereForAarch64() throws IOException {
        Path lib = Path.of(System.getProperty("tributary.launcher")).getParent().resolveSibling("lib");
        Set<String> forX86 = new TreeSet<>();
        Set<String> forArm = new TreeSet<>();
        try (DirectoryStream<Path> jars = Files.newDirectoryStream(lib, "*.jar")) {
            for (Path jar : jars) {
                try (var zip = new ZipFile(jar.toFile())) {
                    for (ZipEntry entry : Collections.list(zip.entries())) {
                        int machine = entry.getName().endsWith(".so") ? machineOf(zip, entry) : 0;
                        if (machine == X86_64 || machine == AARCH64) {
                            (machine == X86_64 ? forX86 : forArm)
                                    .add(jar.getFileName().toString());
                        }
                    }
                }
            }
        }
        assertThat(forArm).isNotEmpty().containsAll(forX86);
    }

    private static int machineOf(ZipFile zip, ZipEntry library) throws IOException {
        try (InputStream in = zip.getInputStream(library)) {
            in.skipNBytes(ELF_MACHINE_AT);
            return in.read();
        }
    }
}
