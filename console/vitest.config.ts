import { defineConfig } from "vitest/config";

// The page's libraries are those that Maven unpacks for the bundle: pom.xml alone names their versions.
export default defineConfig({
  resolve: { alias: { preact: new URL("target/node_modules/preact", import.meta.url).pathname } },
});
