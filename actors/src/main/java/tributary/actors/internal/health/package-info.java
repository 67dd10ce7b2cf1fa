/** What the members tell each other about themselves. */
package tributary.actors.internal.health;
