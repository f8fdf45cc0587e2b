import { LanguageSupport, LRLanguage } from "@codemirror/language";
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { IEditorLanguageRegistry } from "@jupyterlab/codemirror";
import { withNotation } from "./notation-language";

export const highlightingPlugin: JupyterFrontEndPlugin<void> = {
  id: "gramian-labextension:highlighting",
  description: "Lets the TypeScript highlighter read ranges and dotted operators.",
  autoStart: true,
  requires: [IEditorLanguageRegistry],
  activate(_app: JupyterFrontEnd, languages: IEditorLanguageRegistry): void {
    const typescript = languages.findByName("TypeScript");
    if (!typescript?.load) return;
    // A copy, since loading stores the plain language in the entry, where an editor might find it.
    const original = Object.create(typescript, { load: { value: typescript.load } }) as Required<typeof typescript>;
    const load = async (): Promise<LanguageSupport> => {
      const plain = await original.load();
      const { language, support } = plain;
      return language instanceof LRLanguage ? new LanguageSupport(withNotation(language), support) : plain;
    };
    // The registry refuses a second language for one MIME type, so its own entry is extended.
    Object.assign(typescript, { support: undefined, load });
  },
};
