/** The settings, routes and commands of outputs, viewers and recordings. */
package tributary.node.internal.video;
