require("ts-node/register/transpile-only");
const js = require("@eslint/js");
const { defineConfig, globalIgnores } = require("eslint/config");
const typescript = require("typescript-eslint");
const { layering } = require("./scripts/layering");

const NODE_GLOBALS = ["process", "Buffer", "require", "__dirname", "__filename", "setImmediate"];
const PLATFORM_ONLY = "The library reaches Node and packages through src/platform, so that it bundles for a browser.";

module.exports = defineConfig(
  globalIgnores(["dist", ".venv", ".jupyter", ".cache"]),
  {
    files: ["**/*.js"],
    extends: [js.configs.recommended],
    languageOptions: {
      sourceType: "commonjs",
      globals: { process: "readonly", console: "readonly", __dirname: "readonly" },
    },
  },
  { files: ["labextension/**/*.js"], languageOptions: { sourceType: "module" } },
  {
    files: ["**/*.{ts,mts}"],
    extends: [js.configs.recommended, typescript.configs.recommended],
    plugins: { gramian: { rules: { layering } } },
    rules: {
      "gramian/layering": "error",
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      // Heavy packages are loaded on first use.
      "@typescript-eslint/no-require-imports": "off",
    },
  },
  {
    files: ["src/**"],
    ignores: ["src/platform/**"],
    rules: {
      "no-restricted-globals": ["error", ...NODE_GLOBALS.map((name) => ({ name, message: PLATFORM_ONLY }))],
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^[^.]", allowTypeImports: true, message: PLATFORM_ONLY }] },
      ],
    },
  },
  {
    files: ["test/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": "off",
      "@typescript-eslint/no-explicit-any": "off",
    },
  },
);
