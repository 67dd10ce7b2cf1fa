/** The one place that makes pictures and sound of whatever a camera sends. Nothing here reads a clock. */
package tributary.protocol.internal.picture;
