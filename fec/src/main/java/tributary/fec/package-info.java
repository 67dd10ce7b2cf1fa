/**
 * Erasure coding as WFB-ng does it: {@link tributary.fec.ReedSolomon} rebuilds a block from any k of its n fragments,
 * and {@link tributary.fec.Window} turns fragments that arrive in any order into an ordered stream.
 *
 * <p>Run with {@code --add-modules jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0} for the
 * vector kernel. Without it the results are the same, about ten times slower.
 */
package tributary.fec;
