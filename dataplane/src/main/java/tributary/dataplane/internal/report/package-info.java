/** The figures that the packet loops give to other threads. */
package tributary.dataplane.internal.report;
