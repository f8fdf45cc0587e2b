import { PROTOCOL_VERSION } from "./codec";

function versionOf(manifest: string): string {
  return (require(manifest) as { version: string }).version;
}

/** The content of a `kernel_info_reply`. */
export function kernelInfo(): object {
  const [gramian, typescript] = [versionOf("gramian/package.json"), versionOf("typescript/package.json")];
  return {
    status: "ok",
    protocol_version: PROTOCOL_VERSION,
    implementation: "gramian",
    implementation_version: gramian,
    language_info: {
      name: "typescript",
      version: typescript,
      mimetype: "application/typescript",
      file_extension: ".ts",
      pygments_lexer: "typescript",
      codemirror_mode: "typescript",
    },
    banner: `Gramian ${gramian}: TypeScript ${typescript} with matrices, on Node ${process.versions.node}`,
    debugger: true,
    supported_features: ["debugger"],
    help_links: [{ text: "TypeScript Reference", url: "https://www.typescriptlang.org/docs/" }],
  };
}
