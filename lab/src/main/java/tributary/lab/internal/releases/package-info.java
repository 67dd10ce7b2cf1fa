/** Runs nodes of the last release and of this tree in one mesh. */
package tributary.lab.internal.releases;
