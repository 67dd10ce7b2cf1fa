package tributary.device.internal.system;

import java.io.IOException;
import java.util.Set;

/** One nftables table of our own. Other programs' rules are never touched. */
public record Firewall(Tools tools, String table) {
    /** Replaces the table's chains in one step. */
    public void set(String chains) throws IOException {
        tools.run("nft", "add table " + table + "; delete table " + table + "; table " + table + " {\n" + chains + "}");
    }

    public boolean hasChain(String chain) {
        return tools.attempt("nft", "list chain " + table + " " + chain);
    }

    public void remove() {
        tools.attempt("nft", "delete table " + table);
    }

    /** Interfaces' names as a set that nft reads. */
    public static String quote(Set<String> devices) throws IOException {
        for (String device : devices) {
            if (!device.matches("[\\w.@+-]+")) {
                throw new IOException("the interface name \"" + device + "\" cannot stand in a firewall rule");
            }
        }
        return "{ \"" + String.join("\", \"", devices) + "\" }";
    }
}
