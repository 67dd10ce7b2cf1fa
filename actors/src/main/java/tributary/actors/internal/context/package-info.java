/** What outlives the roles, and is lent to the actors of each. */
package tributary.actors.internal.context;
