package tributary.node.internal.api;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tributary.config.internal.Json;

/** The JSON Schema of a record, as {@link Json} writes it. */
final class Schemas {
    private static final Set<Class<?>> OPTIONALS =
            Set.of(Optional.class, OptionalInt.class, OptionalLong.class, OptionalDouble.class);
    private static final Map<Class<?>, String> SCALARS = Map.ofEntries(
            Map.entry(String.class, "string"),
            Map.entry(UUID.class, "string"),
            Map.entry(byte[].class, "string"),
            Map.entry(Boolean.class, "boolean"),
            Map.entry(Integer.class, "integer"),
            Map.entry(Long.class, "integer"),
            Map.entry(OptionalInt.class, "integer"),
            Map.entry(OptionalLong.class, "integer"),
            Map.entry(Float.class, "number"),
            Map.entry(Double.class, "number"),
            Map.entry(OptionalDouble.class, "number"));

    private Schemas() {}

    static ObjectNode of(Type type) {
        return of(Json.MAPPER.constructType(type));
    }

    static String name(RecordComponent component) {
        JsonProperty named = component.getAccessor().getAnnotation(JsonProperty.class);
        return named == null ? SnakeCaseStrategy.INSTANCE.translate(component.getName()) : named.value();
    }

    static boolean isRequired(RecordComponent component) {
        return !OPTIONALS.contains(component.getType())
                && !component.getAnnotatedType().isAnnotationPresent(Nullable.class);
    }

    static String inWords(Class<?> type) {
        if (type.isEnum()) {
            return "one of " + String.join(", ", constants(type));
        }
        return switch (jsonType(type)) {
            case "integer" -> "a whole number";
            case "number" -> "a number";
            case "boolean" -> "true or false";
            case "string" -> "a string";
            case "array" -> "a list";
            default -> "an object";
        };
    }

    private static ObjectNode of(JavaType type) {
        if (type.hasRawClass(Optional.class)) {
            return of(type.getContentType());
        }
        Class<?> raw = type.getRawClass();
        ObjectNode schema = Json.MAPPER.createObjectNode();
        String jsonType = jsonType(raw);
        if (!jsonType.isEmpty()) {
            schema.put("type", jsonType);
        }
        if (raw.isEnum()) {
            constants(raw).forEach(schema.putArray("enum")::add);
        } else if (raw.isRecord()) {
            addComponents(raw, schema.put("title", raw.getSimpleName()));
        } else if (type.isContainerType() && !jsonType.equals("string")) {
            schema.set(type.isMapLikeType() ? "additionalProperties" : "items", of(type.getContentType()));
        }
        return schema;
    }

    private static void addComponents(Class<?> record, ObjectNode schema) {
        for (RecordComponent component : record.getRecordComponents()) {
            if (component.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
                addComponents(component.getType(), schema);
            } else if (!component.getAccessor().isAnnotationPresent(JsonIgnore.class)) {
                ObjectNode property = of(component.getGenericType());
                if (isRequired(component)) {
                    schema.withArrayProperty("required").add(name(component));
                } else if (property.has("type")) {
                    String type = property.get("type").asText();
                    property.putArray("type").add(type).add("null");
                    if (property.has("enum")) {
                        property.withArrayProperty("enum").addNull();
                    }
                }
                schema.withObjectProperty("properties").set(name(component), property);
            }
        }
    }

    /** Empty for a type whose JSON may be anything. */
    private static String jsonType(Class<?> type) {
        String scalar = SCALARS.get(MethodType.methodType(type).wrap().returnType());
        if (scalar != null) {
            return scalar;
        }
        if (type.isEnum()) {
            return "string";
        }
        if (type.isArray() || Collection.class.isAssignableFrom(type)) {
            return "array";
        }
        return type.isRecord() || Map.class.isAssignableFrom(type) ? "object" : "";
    }

    private static List<String> constants(Class<?> type) {
        return Arrays.stream(type.getEnumConstants())
                .map(constant -> Json.MAPPER.valueToTree(constant).asText())
                .toList();
    }
}
