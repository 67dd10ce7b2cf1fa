package tributary.actors.internal.role;

/** What the top actor of any role understands. Each role adds private messages of its own. */
interface RoleMessage {
    enum Common implements RoleMessage {
        PULSE,
        /** The {@link LinkSettings} has new values. */
        RETUNE
    }
}
