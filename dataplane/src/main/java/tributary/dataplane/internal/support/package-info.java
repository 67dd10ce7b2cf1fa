/** Small tools that every later module shares: time, threads, rates, refusals and a control socket. */
package tributary.dataplane.internal.support;
