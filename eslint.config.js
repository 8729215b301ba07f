import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target", "dist", ".tools", "test-results"] },
  js.configs.recommended,
  // Tests and benchmarks run in Node.js, and pass functions to the page.
  { languageOptions: { globals: { ...globals.node, ...globals.browser, ...globals.serviceworker } } },
];
