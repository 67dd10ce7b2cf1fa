package tributary.config.internal;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;

/** What the drone runs, which decides the defaults of its link ids and ports. */
public enum DroneKind {
    WFB_NG,
    ADOS;

    public static DroneKind of(Settings settings) {
        return settings.choice("drone-kind", DroneKind.class);
    }

    Config defaults() {
        return this == ADOS ? ConfigFactory.parseResources("tributary/drone-kind-ados.conf") : ConfigFactory.empty();
    }
}
