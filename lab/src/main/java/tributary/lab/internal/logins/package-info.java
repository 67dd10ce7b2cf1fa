/** Measures what a flood of logins costs the video. */
package tributary.lab.internal.logins;
