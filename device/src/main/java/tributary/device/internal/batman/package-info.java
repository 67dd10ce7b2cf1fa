/** batman-adv, and the carriers under it. */
package tributary.device.internal.batman;
