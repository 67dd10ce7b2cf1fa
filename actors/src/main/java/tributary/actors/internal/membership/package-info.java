/** A receiver's or a relay's place in its mesh: finding each other, the cluster, and twins. */
package tributary.actors.internal.membership;
