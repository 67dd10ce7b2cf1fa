/** The two packet loops: a receiver's, which combines, and a relay's, which forwards. */
package tributary.dataplane.internal.loop;
