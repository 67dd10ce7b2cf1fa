/** The program, and what its commands share. */
package tributary.node.internal.cli;
