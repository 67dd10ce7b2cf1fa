/** Reads the files of a WFB-ng ground station, and translates them into settings. */
package tributary.device.internal.wfbng;
