package tributary.fec;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Chooses the kernel. Until the C2 compiler has got to it, vector code is a hundred times slower than scalar code, so a
 * thread exercises it in the background and it takes over only once it has won a race.
 */
final class Kernels {
    private static final Kernel SCALAR = new ScalarKernel();
    private static final int SOURCES = 7;
    private static final int ROWS = 3;
    private static final int MAX_ROUNDS = 600;
    private static final int CALLS_PER_ROUND = 200;
    private static final int[] TRAINING_LENGTHS = {3, 64, 131, 259};
    private static final int RACE_LENGTH = 1024;

    private static volatile Kernel best = SCALAR;
    private static final CompletableFuture<Kernel> CHOSEN =
            CompletableFuture.supplyAsync(Kernels::choose, Kernels::startThread);

    private Kernels() {}

    static Kernel best() {
        return best;
    }

    static Kernel awaitChoice() {
        return CHOSEN.join();
    }

    private static void startThread(Runnable work) {
        Thread thread = new Thread(work, "fec-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    private static Kernel choose() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty() || !VectorKernel.hasRoomForTables()) {
            return best;
        }
        Kernel vector = new VectorKernel();
        byte[][] outs = new byte[ROWS][RACE_LENGTH];
        byte[][] sources = new byte[SOURCES][RACE_LENGTH];
        int[][] factors = new int[ROWS][SOURCES];
        for (int round = 0, wins = 0; round < MAX_ROUNDS; round++) {
            for (int call = 0; call < CALLS_PER_ROUND; call++) {
                int length = TRAINING_LENGTHS[call % TRAINING_LENGTHS.length];
                vector.weightedSums(outs, 1 + call % ROWS, sources, factors, 1 + call % SOURCES, length);
            }
            wins = 2 * timeNs(vector, outs, sources, factors) < timeNs(SCALAR, outs, sources, factors) ? wins + 1 : 0;
            if (wins == 3) {
                best = vector;
                break;
            }
            // The compiler needs the core more than this thread does, and more so the longer it takes.
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1 + round / 4));
        }
        return best;
    }

    private static long timeNs(Kernel kernel, byte[][] outs, byte[][] sources, int[][] factors) {
        long startNs = System.nanoTime();
        kernel.weightedSums(outs, ROWS, sources, factors, SOURCES, RACE_LENGTH);
        return System.nanoTime() - startNs;
    }
}
