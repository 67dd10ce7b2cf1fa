/** The HTTP server: routing, the gate, limits and the OpenAPI document. */
package tributary.node.internal.api;
