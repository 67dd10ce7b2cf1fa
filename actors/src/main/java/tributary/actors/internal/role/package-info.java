/** Starts, stops and changes the role, whose actors it supervises. */
package tributary.actors.internal.role;
