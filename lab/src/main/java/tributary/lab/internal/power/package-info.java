/** Power cuts: nodes on real ext4 disks that lose whatever was not synced. */
package tributary.lab.internal.power;
