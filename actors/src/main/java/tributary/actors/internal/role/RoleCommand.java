package tributary.actors.internal.role;

/** What the top actor of any role understands. Each role adds private messages of its own. */
interface RoleCommand {
    enum Common implements RoleCommand {
        PULSE,
        /** The {@link Tuner} has new values. */
        RETUNE
    }
}
