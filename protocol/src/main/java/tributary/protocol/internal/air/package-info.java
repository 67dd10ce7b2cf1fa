/** What a ground station puts on the air: the frames that it injects, and the payloads of the IP tunnel. */
package tributary.protocol.internal.air;
