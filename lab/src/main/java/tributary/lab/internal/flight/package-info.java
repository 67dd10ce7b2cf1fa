/** A simulated flight over real nodes, scored payload by payload. */
package tributary.lab.internal.flight;
