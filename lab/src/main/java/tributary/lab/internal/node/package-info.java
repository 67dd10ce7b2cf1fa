/** Measures what a whole node costs. */
package tributary.lab.internal.node;
