/** {@code tributary rx}, which takes the place of {@code wfb_rx}, and {@code keygen}. */
package tributary.node.internal.rx;
