/** The archive for a bug report: what goes into it, and what is kept out. */
package tributary.node.internal.support;
