/** What the crew must be told during a flight. The rules take the time as an argument, and {@link Alerts} keeps the result. */
package tributary.media.internal.alert;
