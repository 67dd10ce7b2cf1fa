/** The raw mesh carrier on stand-in radios: how much it carries, and how much delay it adds. */
package tributary.lab.internal.carrier;
