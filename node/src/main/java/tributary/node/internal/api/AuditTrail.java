package tributary.node.internal.api;

/** Where changes are put on record. Those made through the API are recorded without their handlers' help. */
@FunctionalInterface
public interface AuditTrail {
    String OK = "ok";

    /**
     * Never blocks.
     *
     * @param origin the address or the place that the change came from
     * @param outcome {@link #OK}, or why not
     */
    void record(String actor, String origin, String action, String outcome);
}
