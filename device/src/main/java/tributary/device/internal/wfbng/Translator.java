package tributary.device.internal.wfbng;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** Carries entries into the result, and leaves the line of one that is refused. */
abstract class Translator {
    static final int LAST_PORT = 65535;

    final Import result;

    Translator(Import result) {
        this.result = result;
    }

    final void carry(Optional<Entry> entry, String key, Function<Entry, Object> convert) {
        attempt(entry, found -> result.set(key, convert.apply(found), found.line()));
    }

    final void attempt(Optional<Entry> entry, Consumer<Entry> translate) {
        entry.ifPresent(found -> {
            try {
                translate.accept(found);
            } catch (IllegalArgumentException e) {
                result.leave(found.line(), String.valueOf(e.getMessage()));
            }
        });
    }
}
