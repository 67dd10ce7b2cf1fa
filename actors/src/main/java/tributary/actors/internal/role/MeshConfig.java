package tributary.actors.internal.role;

import org.jspecify.annotations.Nullable;

/**
 * What all nodes of a mesh must agree on.
 *
 * @param meshId null while this node belongs to no mesh
 */
public record MeshConfig(@Nullable String meshId, int channel, String carrier) {}
