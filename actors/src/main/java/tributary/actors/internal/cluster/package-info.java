/** This node's member of the Akka cluster, in an actor system of its own. */
package tributary.actors.internal.cluster;
