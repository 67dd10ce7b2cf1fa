/** Generates the console's TypeScript types from the node's OpenAPI document. */
package tributary.lab.internal.apitypes;
