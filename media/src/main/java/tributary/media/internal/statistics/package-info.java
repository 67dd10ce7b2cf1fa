/** WFB-ng's statistics servers, for wfb-cli, alink_gs and PixelPilot. */
package tributary.media.internal.statistics;
