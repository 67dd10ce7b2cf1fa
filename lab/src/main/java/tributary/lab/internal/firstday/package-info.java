/** A crew's first day, in the QEMU bed. */
package tributary.lab.internal.firstday;
