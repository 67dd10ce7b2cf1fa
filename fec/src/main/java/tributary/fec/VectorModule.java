package tributary.fec;

/** Makes the Vector API's module available. Naming it on Java's command line would print a warning at every start. */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    /** Says whether the module is there now. */
    static boolean load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return true;
        }
        try {
            // This is how the JDK loads its own agents. It needs --add-exports java.base/jdk.internal.module.
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            return false;
        }
    }
}
