import { type Contents, ServerConnection } from "@jupyterlab/services";
import { type Examples, EXAMPLES_FOLDER, TOUR } from "../../../wire/examples";

async function exists(contents: Contents.IManager, path: string): Promise<boolean> {
  try {
    await contents.get(path, { content: false });
    return true;
  } catch (error) {
    // Any other failure must not be taken for leave to write.
    if (error instanceof ServerConnection.ResponseError && error.response.status === 404) return false;
    throw error;
  }
}

/** The path of the tour: in `folder` if it is there, and otherwise in a copy of the examples that overwrites nothing. */
export async function placeTour(contents: Contents.IManager, folder: string): Promise<string> {
  const inFolder = (path: string): string => (folder ? `${folder}/${path}` : path);
  if (await exists(contents, inFolder(TOUR))) return inFolder(TOUR);
  const examples: Examples = (await import("./examples.json")).default;
  const folders = new Set(Object.keys(examples).map((path) => `${EXAMPLES_FOLDER}/${path}`.replace(/\/[^/]*$/, "")));
  for (const path of [...folders].sort().map(inFolder)) {
    if (!(await exists(contents, path))) await contents.save(path, { type: "directory" });
  }
  await Promise.all(
    Object.entries(examples).map(async ([name, content]) => {
      const path = inFolder(`${EXAMPLES_FOLDER}/${name}`);
      if (!(await exists(contents, path))) await contents.save(path, { type: "file", format: "text", content });
    }),
  );
  return inFolder(`${EXAMPLES_FOLDER}/${TOUR}`);
}
