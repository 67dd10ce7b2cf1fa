package tributary.node.internal.core;

import io.prometheus.client.Collector;
import io.prometheus.client.Collector.MetricFamilySamples;
import io.prometheus.client.Collector.MetricFamilySamples.Sample;
import io.prometheus.client.exporter.common.TextFormat;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * Figures for Prometheus, read only when it asks. Names get {@code tributary_} in front, and counters {@code _total}
 * behind.
 */
public final class Metrics {
    private final List<Supplier<MetricFamilySamples>> families = new CopyOnWriteArrayList<>();

    public void gauge(String name, String help, DoubleSupplier value) {
        add(Collector.Type.GAUGE, name, help, "", () -> Map.of("", value.getAsDouble()));
    }

    public void counter(String name, String help, DoubleSupplier value) {
        add(Collector.Type.COUNTER, name, help, "", () -> Map.of("", value.getAsDouble()));
    }

    /** One series for each key of the map, under that label. */
    public void gauges(String name, String help, String label, Supplier<Map<String, ? extends Number>> values) {
        add(Collector.Type.GAUGE, name, help, label, values);
    }

    public void counters(String name, String help, String label, Supplier<Map<String, ? extends Number>> values) {
        add(Collector.Type.COUNTER, name, help, label, values);
    }

    public byte[] scrape() throws IOException {
        StringWriter text = new StringWriter();
        TextFormat.write004(
                text,
                Collections.enumeration(families.stream().map(Supplier::get).toList()));
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    private void add(
            Collector.Type type,
            String name,
            String help,
            String label,
            Supplier<Map<String, ? extends Number>> values) {
        String fullName = "tributary_" + name + (type == Collector.Type.COUNTER ? "_total" : "");
        families.add(() -> new MetricFamilySamples(
                fullName,
                type,
                help,
                values.get().entrySet().stream()
                        .map(series -> new Sample(
                                fullName,
                                label.isEmpty() ? List.of() : List.of(label),
                                label.isEmpty() ? List.of() : List.of(series.getKey()),
                                series.getValue().doubleValue()))
                        .toList()));
    }
}
