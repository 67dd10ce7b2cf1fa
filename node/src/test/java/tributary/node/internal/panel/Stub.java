package tributary.node.internal.panel;

import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.function.Function;

/** Implements the named methods of a wide interface; any other call fails the test. */
final class Stub {
    private Stub() {}

    static <T> T of(Class<T> type, Map<String, Function<Object[], Object>> methods) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
            if (!methods.containsKey(method.getName())) {
                throw new AssertionError("unexpected call of " + method);
            }
            return methods.get(method.getName()).apply(args);
        }));
    }
}
