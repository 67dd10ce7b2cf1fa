package tributary.node.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;

/** People give names where the API takes ids. */
final class Lookup {
    private Lookup() {}

    /** The path of the member of that collection with that name or id. */
    static String path(NodeClient node, String collection, String name) {
        for (JsonNode member : node.get("/" + collection).path(collection)) {
            String id = member.path("id").asText();
            if (member.path("name").asText().equalsIgnoreCase(name.strip()) || id.equals(name)) {
                return "/" + collection + "/" + NodeClient.segment(id);
            }
        }
        throw new CommandException("none of the " + collection + " is named " + name);
    }
}
