/** How records are serialized for the cluster and the journal. */
package tributary.config.internal.cluster;
