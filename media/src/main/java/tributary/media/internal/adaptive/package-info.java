/** Tells the drone how well it is heard, so that it can choose its bit rate. */
package tributary.media.internal.adaptive;
