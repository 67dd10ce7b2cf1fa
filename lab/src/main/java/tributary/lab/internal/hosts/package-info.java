/** Test hosts in network namespaces. */
package tributary.lab.internal.hosts;
