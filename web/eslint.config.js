import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["examples", "dist", "generated", "page/built.js"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["tests/**", "bench/**", "bundle/build.js"], languageOptions: { globals: globals.node } },
];
