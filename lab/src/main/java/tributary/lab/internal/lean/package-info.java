/** Measures lean relays' mesh traffic, in simulation and on real nodes. */
package tributary.lab.internal.lean;
