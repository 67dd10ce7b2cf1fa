/** Runs nodes on simulated radios under the real batman-adv. */
package tributary.lab.internal.field;
