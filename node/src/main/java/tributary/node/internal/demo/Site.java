package tributary.node.internal.demo;

import java.util.List;

/**
 * Where one of the demo's nodes stands.
 *
 * @param delayMs how late what it hears reaches the receiver
 */
record Site(String deviceId, FieldPosition position, int delayMs) {
    static final Site BASE = new Site("base", new FieldPosition(-400, -170), 0);
    static final Site RIDGE = new Site("ridge", new FieldPosition(70, 360), 12);
    static final Site RIVER = new Site("river", new FieldPosition(400, -220), 25);
    static final Site TOWER = new Site("tower", new FieldPosition(-380, 280), 18);

    /** In the order of their addresses. */
    static final List<Site> ALL = List.of(BASE, RIDGE, RIVER, TOWER);
}
