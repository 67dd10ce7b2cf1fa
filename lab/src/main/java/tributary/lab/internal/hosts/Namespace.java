package tributary.lab.internal.hosts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A network and mount namespace. It has no name on the machine, so nothing is left of it when its processes end. */
public final class Namespace implements AutoCloseable {
    private static final int CLONE_NEWNET = 0x40000000;
    private static final LibC LIBC = Native.load("c", LibC.class);

    private final Process holder;
    private final List<Process> started = new ArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool(this::newThreadInside);

    private interface LibC extends Library {
        int open(String path, int flags) throws LastErrorException;

        int setns(int fd, int type) throws LastErrorException;

        int close(int fd);
    }

    Namespace() throws IOException {
        // cat holds the namespace until its input closes, which also happens when this process is killed.
        String setUp = "mount -t sysfs sysfs /sys && ip link set lo up && echo ready && exec cat";
        holder = new ProcessBuilder("unshare", "--net", "--mount", "sh", "-c", setUp)
                .redirectErrorStream(true)
                .start();
        String answer = holder.inputReader(UTF_8).readLine();
        if (!"ready".equals(answer)) {
            throw new IOException("cannot make a network namespace: " + answer);
        }
    }

    /** A command that will run inside. Start it with {@link #start}. */
    public ProcessBuilder command(String... command) {
        var line = new ArrayList<>(List.of("nsenter", "--target", pid(), "--net", "--mount", "--wd", "--"));
        line.addAll(List.of(command));
        return new ProcessBuilder(line);
    }

    /** Starts a process that ends with the namespace at the latest. */
    public synchronized Process start(ProcessBuilder command) throws IOException {
        started.removeIf(process -> !process.isAlive());
        Process process = command.start();
        started.add(process);
        return process;
    }

    /** Runs a command inside and returns what it printed; throws if it fails. */
    public String run(String... command) throws IOException {
        Process process = command(command).redirectErrorStream(true).start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(String.join(" ", command) + ": " + output.strip());
        }
        return output;
    }

    /** Runs {@code ip} with arguments that are separated by spaces. */
    public String ip(String arguments) throws IOException {
        return run(("ip " + arguments).split(" ", -1));
    }

    /** Runs a task on this namespace's network. A socket opened there stays there, whichever thread uses it later. */
    public <T> T call(Callable<T> task) throws IOException {
        try {
            return threads.submit(task).get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    /** Threads on this namespace's network. */
    public Executor executor() {
        return threads;
    }

    /** Where this process finds a file as seen inside, where there may be other mounts. */
    public Path reach(Path inside) {
        return Path.of("/proc", pid(), "root", inside.toAbsolutePath().toString());
    }

    /** Joins this namespace to another by a virtual cable, with both ends up. */
    public void cable(String nearEnd, Namespace other, String farEnd) throws IOException {
        ip("link add name " + nearEnd + " up type veth peer name " + farEnd + " netns " + other.pid());
        other.ip("link set dev " + farEnd + " up");
    }

    @Override
    public synchronized void close() {
        started.add(holder);
        for (Process process : started) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
        }
        threads.shutdownNow();
    }

    private String pid() {
        return Long.toString(holder.pid());
    }

    private Thread newThreadInside(Runnable work) {
        var thread = new Thread(() -> {
            int fd = LIBC.open("/proc/" + pid() + "/ns/net", 0);
            try {
                LIBC.setns(fd, CLONE_NEWNET);
            } finally {
                LIBC.close(fd);
            }
            work.run();
        });
        thread.setDaemon(true);
        return thread;
    }
}
