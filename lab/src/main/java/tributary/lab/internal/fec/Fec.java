package tributary.lab.internal.fec;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import tributary.fec.ReedSolomon;

/** JMH: the time to rebuild the first fragments of an 8/12 block, solving the equations included. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class Fec {
    private static final int LENGTH = 1408;

    @Param({"1", "4"})
    public int missing;

    private final ReedSolomon code = new ReedSolomon(8, 12);
    private final byte[][] fragments = new byte[12][LENGTH];
    private final boolean[] present = new boolean[12];

    @Setup
    public void encode() {
        System.out.println("kernel: " + ReedSolomon.kernelName());
        Arrays.asList(fragments).forEach(new Random(1)::nextBytes);
        code.encode(fragments, LENGTH);
        Arrays.fill(present, missing, present.length, true);
    }

    @Benchmark
    public void widestVectors() {
        code.repair(fragments, present, LENGTH);
    }

    /** The width of a Raspberry Pi's NEON. */
    @Benchmark
    @Fork(value = 1, jvmArgsAppend = "-XX:MaxVectorSize=16")
    public void vectorsOf128Bits() {
        code.repair(fragments, present, LENGTH);
    }
}
