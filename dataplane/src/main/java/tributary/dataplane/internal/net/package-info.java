/** Sockets through libc, many datagrams to a system call, and the loop that polls them. */
package tributary.dataplane.internal.net;
