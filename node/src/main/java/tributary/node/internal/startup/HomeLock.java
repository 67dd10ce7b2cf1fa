package tributary.node.internal.startup;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import tributary.config.internal.Home;

/** Keeps a second node out of a home. The kernel drops the lock when its holder dies. */
final class HomeLock {
    private HomeLock() {}

    static Closeable take(Home home) throws IOException {
        FileChannel file = open(home);
        if (!tryLock(file)) {
            file.close();
            throw new IOException("another node is already running from " + home.etc()
                    + "; stop it, or give this one its own --home");
        }
        return file;
    }

    private static FileChannel open(Home home) throws IOException {
        try {
            if (!Files.isDirectory(home.run())) {
                Files.createDirectories(home.run());
            }
            return FileChannel.open(home.run().resolve("node.lock"), CREATE, WRITE);
        } catch (FileSystemException e) {
            throw new IOException("cannot write to " + home.run() + "; choose a directory of yours with --home", e);
        }
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }
}
