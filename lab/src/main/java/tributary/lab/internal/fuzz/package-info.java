/** Fuzzes the parsers. */
package tributary.lab.internal.fuzz;
