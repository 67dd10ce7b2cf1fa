/** The front panel's display and buttons. */
package tributary.device.internal.panel;
