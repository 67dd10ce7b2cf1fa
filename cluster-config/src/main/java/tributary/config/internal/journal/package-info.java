/** Gives Akka's journal the node's database. */
package tributary.config.internal.journal;
