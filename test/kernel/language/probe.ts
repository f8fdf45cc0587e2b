import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { LanguageSession, type SessionOptions } from "../../../kernel/language/session";
import { WIRE_VERSION } from "../../../wire/version";

export const VALUES = `
  const A = matrix([[1, 2, 3], [4, 5, 6]]), S = sparse(2, 3, [[0, 0, 1]]), z = complex(1, 2);
  const x = vector([1, 0, -1]), y = vector([1, 1]), f = vector([1, 2], "f32"), i = vector([1, 2], "i32");
  const u: any = 1;`;

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** A session in an empty folder, which checks cells and never runs them. */
export class Probe {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "gramian-check-")));
  readonly session: LanguageSession;

  constructor(cells: string[] = [], options: SessionOptions = {}) {
    folders.push(this.folder);
    this.session = new LanguageSession({ directory: this.folder, timeLimit: 100_000, ...options });
    cells.forEach((code) => this.commit(code));
  }

  write(files: Record<string, string>) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), text);
    }
  }

  diagnostics(code: string) {
    return this.session.compile({ code, name: "Cell" }).diagnostics;
  }

  /** Each as `‹the underlined text› Name: message`. */
  errors(code: string) {
    return this.diagnostics(code).map(
      ({ start, end, name, message }) => `‹${code.slice(start, end)}› ${name}: ${message}`,
    );
  }

  commit(code: string, unset?: string[]) {
    this.requireValid(code);
    this.session.commit({ code, unset });
  }

  /** The type of an expression, after some statements in the same cell. */
  typeOf(expression: string, statements = "") {
    const code = `${statements};\nconst result = ${expression};`;
    this.requireValid(code);
    return this.hover(code, statements.length + ";\nconst r".length)?.signature.replace("const result: ", "");
  }

  hover(code: string, offset: number) {
    const cells = [{ id: "only", code }];
    return this.session.hover({ version: WIRE_VERSION, document: "probe", cells, target: "only", offset }).hover;
  }

  private requireValid(code: string) {
    const errors = this.errors(code);
    if (errors.length > 0) throw new Error(errors.join("\n"));
  }
}
