/** Benchmarks Reed-Solomon. */
package tributary.lab.internal.fec;
