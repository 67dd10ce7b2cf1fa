package tributary.lab.internal.apitypes;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.stream.Stream;
import tributary.config.internal.Json;
import tributary.node.internal.api.Endpoint;

/**
 * The JSON answers of an OpenAPI document, as one TypeScript interface keyed by method and path. It knows only the
 * schemas that a node writes. openapi-typescript would need the compiler API that TypeScript 7 no longer has.
 */
final class TypeScript {
    private static final String INDENT = "  ";

    private TypeScript() {}

    static String of(JsonNode document) {
        StringBuilder answers = new StringBuilder();
        document.path("paths")
                .forEachEntry((path, operations) -> operations.forEachEntry((method, operation) -> {
                    JsonNode content = operation.path("responses").findPath("application/json");
                    if (!content.isMissingNode()) {
                        String route = method.toUpperCase(Locale.ROOT) + " " + path.replace(Endpoint.API, "");
                        answers.append(field(route, content.path("schema"), INDENT));
                    }
                }));
        return "// Generated from the OpenAPI document by `npm run types`.\n\nexport interface Answers {\n" + answers
                + "}\n";
    }

    /** A node leaves no field out: one that has no value is null. */
    private static String field(String name, JsonNode schema, String indent) {
        return indent + Json.text(name) + ": " + type(schema, indent) + ";\n";
    }

    private static String type(JsonNode schema, String indent) {
        if (schema.has("enum")) {
            return schema.get("enum").valueStream().map(JsonNode::toString).collect(joining(" | "));
        }
        JsonNode types = schema.path("type");
        return (types.isArray() ? types.valueStream() : Stream.of(types))
                .map(type -> switch (type.asText()) {
                    case "integer", "number" -> "number";
                    case "string", "boolean", "null" -> type.asText();
                    case "array" -> "Array<" + type(schema.path("items"), indent) + ">";
                    case "object" -> object(schema, indent);
                    default -> "unknown";
                })
                .collect(joining(" | "));
    }

    private static String object(JsonNode schema, String indent) {
        if (!schema.has("properties")) {
            return "Record<string, " + type(schema.path("additionalProperties"), indent) + ">";
        }
        return schema.get("properties")
                .propertyStream()
                .map(property -> field(property.getKey(), property.getValue(), indent + INDENT))
                .collect(joining("", "{\n", indent + "}"));
    }
}
