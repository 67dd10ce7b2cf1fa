/** Checks the device, and says how to fix what is wrong. */
package tributary.node.internal.doctor;
