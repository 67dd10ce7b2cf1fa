/** The board's power supply. */
package tributary.device.internal.power;
