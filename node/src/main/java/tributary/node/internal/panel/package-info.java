/** The front panel's screens. */
package tributary.node.internal.panel;
