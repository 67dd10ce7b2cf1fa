/** Puts real nodes through seeded faults. */
package tributary.lab.internal.faults;
