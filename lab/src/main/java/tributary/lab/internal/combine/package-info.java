/** Measures the combine's delivery and delay beside another aggregator. */
package tributary.lab.internal.combine;
