import { saveCodeCache } from "./compiler/preload";
import path from "node:path";
import type {
  CallReply,
  CellDiagnostic,
  CheckReply,
  CheckRequest,
  Hover,
  HoverReply,
  HoverRequest,
  MembersReply,
} from "../../wire/editor";
import { WIRE_VERSION } from "../../wire/version";
import { Analyser } from "./analyser";
import type { BoundSource } from "./bound-source";
import { NODE_TYPES, readAhead } from "./compiler/declarations";
import { normalized } from "./compiler/options";
import { type ParsedSource, parseSource } from "./compiler/parsed-source";
import { Workspace } from "./compiler/workspace";
import { withDeclaringCell } from "./diagnostics/advice";
import { Calls } from "./editor/calls";
import { type CheckedSource, complete, type Completions, membersAt } from "./editor/completion";
import { type Completeness, completenessOf } from "./editor/completeness";
import { Documents } from "./editor/documents";
import { hintsOf } from "./editor/hints";
import { Describer } from "./editor/hover";
import type { ArrayAt } from "./editor/shapes";
import { type CompiledCell, emitCell, emitModule } from "./emit";
import { type Commit, History } from "./history";
import { importErrors, LocalFiles, localPathsOf, withImports } from "./local-files";
import { redeclarationWarnings } from "./redeclarations";
import { NO_CELLS, Scope } from "./scope";
import { variablesWrittenBy } from "./sizes/changes";
import { Knowledge } from "./sizes/knowledge";
import { LiveValues } from "./sizes/live";
import { SourceTypes } from "./source-types";

export interface SessionOptions {
  /** Where cells' imports start from. By default, the working directory at the time. */
  readonly directory?: string;
  /** How long checking one short cell may take, in milliseconds. */
  readonly timeLimit?: number;
  /** Asked now and then. Once it is true, the call in hand throws, and the session stays usable. */
  readonly isCancelled?: () => boolean;
}

export interface CellInput {
  readonly code: string;
  /** What tracebacks call the cell, such as `Cell [3]`. */
  readonly name: string;
  /** The file that is being run as a cell, if it is one. */
  readonly path?: string;
}

export interface Compilation {
  /** Errors in the order written, then warnings. */
  readonly diagnostics: readonly CellDiagnostic[];
  /** Absent if there is an error. */
  readonly cell?: CompiledCell;
}

export interface FileReport {
  readonly file: string;
  readonly code: string;
  readonly diagnostics: readonly CellDiagnostic[];
}

const DEFAULT_TIME_LIMIT = 15_000;
const CATCH_UP_SLICE = 30;
const WARM_UP_CELL = "const A = matrix([[1, 2], [3, 4]]); console.log(A * A.T + 2 * eye(2), A[0, 1] + 1);";

/**
 * The static side of one kernel: checks and compiles cells, and answers the editor. Arguments and results are plain
 * data, and offsets count UTF-16 code units. To rebuild a session, repeat its `commit` calls on a new one.
 */
export class LanguageSession {
  private readonly workspace = new Workspace();
  private readonly analyser: Analyser;
  private readonly files: LocalFiles;
  private readonly history: History;
  private readonly documents = new Documents((code, scope, known) => {
    // Parsing again is what notices a package or file that has appeared.
    const isSame = known?.file.text === code && known.parsed.imports.length === 0;
    return this.analyseCell(isSame ? known.parsed : this.parse(code), scope, known);
  });
  private readonly cellNames = new WeakMap<BoundSource, string>();
  private readonly live = new LiveValues();
  private knowledge: Knowledge | undefined;
  private lastCompiled: BoundSource | undefined;

  constructor(private readonly options: SessionOptions = {}) {
    const { timeLimit = DEFAULT_TIME_LIMIT, isCancelled = (): boolean => false } = options;
    const library = Scope.ofLibrary(this.workspace.libraryExports());
    this.analyser = new Analyser(this.workspace, { timeLimit, isCancelled });
    this.files = new LocalFiles(this.analyser, library);
    this.history = new History(new Scope(library), (commit, scope) =>
      this.analyseCell(this.parse(commit.code, commit.path), scope),
    );
  }

  /** Works out the library's commonest types ahead of the first cell. */
  warmUp(): void {
    const { lastCompiled } = this;
    this.compile({ code: WARM_UP_CELL, name: "" });
    this.lastCompiled = lastCompiled;
    saveCodeCache();
  }

  /**
   * Does a little of the work that was put off for a quick start, and tells whether any is left. Call it when idle;
   * whatever a cell needs sooner is done then.
   */
  catchUp(): boolean {
    if (!readAhead(NODE_TYPES, CATCH_UP_SLICE)) return true;
    if (this.workspace.includeNodeTypes()) this.warmUp();
    return false;
  }

  /** Checks a cell against those committed, and compiles it if it has no error. */
  compile({ code, name, path: file }: CellInput): Compilation {
    const source = this.analyseCell(this.parse(code, file), this.history.scope);
    const diagnostics = diagnosticsOf(source);
    if (diagnostics.some(({ severity }) => severity === "error")) {
      return { diagnostics: diagnostics.map((found) => withDeclaringCell(found, (missing) => this.whereIs(missing))) };
    }
    this.lastCompiled = source;
    this.cellNames.set(source, name);
    const modules = withImports(source.imported.values()).map((module) => emitModule(this.typesOf(module)));
    const cell = emitCell(this.typesOf(source), { name, path: file && path.resolve(file), modules });
    const warnings = redeclarationWarnings(source, this.history.scope, {
      checkerFor: (each) => this.analyser.checkerFor(each),
      analyse: (text, scope) => this.analyseCell(this.parse(text), scope),
      nameOf: (each) => this.cellNames.get(each),
    });
    return { diagnostics: [...diagnostics, ...warnings], cell };
  }

  /** Makes the declarations of a cell that has run, to its end or not, known to later cells. */
  commit(commit: Commit): void {
    const { code, unset = [], outlines = [] } = commit;
    const source = this.lastCompiled?.file.text === code ? this.lastCompiled : undefined;
    const written = source ? variablesWrittenBy(source).filter((name) => !unset.includes(name)) : [];
    this.live.record(code, [...written, ...outlines.map(([name]) => name)], outlines);
    this.history.add(commit, source);
    this.lastCompiled = this.knowledge = undefined;
  }

  /** Checks cells of a notebook, each against those above it and then against those committed. */
  check({ document, cells, targets, wantsHints }: CheckRequest): CheckReply {
    const sources = this.documents.analyse(document, cells, targets, this.history.scope);
    const diagnostics = Object.fromEntries([...sources].map(([id, source]) => [id, this.underlinesOf(source)]));
    const hinted = [...sources].filter(([, source]) => wantsHints && !source.isAbandoned);
    const hints = Object.fromEntries(hinted.map(([id, source]) => [id, hintsOf(source, this.arraysOf(source))]));
    return { version: WIRE_VERSION, diagnostics, ...(wantsHints && { hints }) };
  }

  /** Describes the name or operator under the pointer. */
  hover({ document, cells, target, offset }: HoverRequest): HoverReply {
    this.workspace.includeNodeTypes();
    const source = this.documents.analyse(document, cells, [target], this.history.scope).get(target);
    return { version: WIRE_VERSION, hover: source && this.describerOf(source)?.hover(offset) };
  }

  /** Lists what may follow a dot. */
  members(request: HoverRequest): MembersReply {
    this.workspace.includeNodeTypes();
    const { code, scope } = this.documents.cellOf(request, this.history.scope);
    return {
      version: WIRE_VERSION,
      members: membersAt(code, request.offset, scope, (text) => this.checked(text, scope)),
    };
  }

  /** Describes the call whose arguments are being typed. */
  call({ document, cells, target, offset }: HoverRequest): CallReply {
    this.workspace.includeNodeTypes();
    const source = this.documents.analyse(document, cells, [target], this.history.scope).get(target);
    const calls = source && !source.isAbandoned ? new Calls(this.analyser.checkerFor(source), source) : undefined;
    return { version: WIRE_VERSION, call: calls?.helpAt(offset) };
  }

  /** Describes the name at the cursor, or else the function whose arguments the cursor is among. */
  inspect(code: string, offset: number): Hover | undefined {
    this.workspace.includeNodeTypes();
    const scope = this.documents.scopeOf(code, this.history.scope);
    return this.describerOf(this.analyseCell(this.parse(code), scope))?.inspect(offset);
  }

  complete(code: string, offset: number): Completions {
    this.workspace.includeNodeTypes();
    const scope = this.documents.scopeOf(code, this.history.scope);
    return complete(code, offset, scope, (text) => this.checked(text, scope));
  }

  /** Whether a console should run the code, or wait for another line. */
  isComplete(code: string): Completeness {
    return completenessOf(code);
  }

  /** Checks a TypeScript file, and then the local files that it imports. */
  checkFile(file: string): FileReport[] {
    const name = normalized(path.resolve(this.directory, file));
    this.files.refresh([name]);
    return withImports([this.files.find(name)!]).map((source) => ({
      file: path.normalize(source.parsed.path),
      code: source.file.text,
      diagnostics: [
        ...source.diagnostics,
        ...new Knowledge(this.analyser.checkerFor(source), NO_CELLS, new LiveValues()).findingsIn(source),
      ],
    }));
  }

  private get directory(): string {
    return this.options.directory ?? process.cwd();
  }

  private parse(code: string, file: string = "[cell].ts"): ParsedSource {
    return parseSource(normalized(path.resolve(this.directory, file)), code);
  }

  private analyseCell(parsed: ParsedSource, scope: Scope, known?: BoundSource): BoundSource {
    this.workspace.trim();
    this.files.refresh(localPathsOf(parsed));
    if (known?.isCurrent(parsed, scope, this.files.find)) return known;
    return this.analyser.analyse([parsed], scope, this.files.find)[0];
  }

  private checked(code: string, scope: Scope): CheckedSource {
    const source = this.analyseCell(this.parse(code), scope);
    const columnNamesFor: CheckedSource["columnNamesFor"] = (literal) =>
      this.knowledgeOf(source).columnNamesFor(source, literal);
    return { source, checker: this.analyser.checkerFor(source), columnNamesFor };
  }

  private arraysOf(source: BoundSource): ArrayAt {
    const knowledge = this.knowledgeOf(source);
    return (node) => knowledge.arrayAt(source, node);
  }

  /** What is known of sizes in the cells that the request in hand is about. */
  private knowledgeOf(source: BoundSource): Knowledge {
    const [checker, { notebook }] = [this.analyser.checkerFor(source), this.documents];
    if (!this.knowledge?.serves(checker, notebook))
      this.knowledge = new Knowledge(checker, notebook, this.live, this.knowledge);
    return this.knowledge;
  }

  private underlinesOf(cell: BoundSource): CellDiagnostic[] {
    const errors = diagnosticsOf(cell).map((found) => withDeclaringCell(found, (name) => this.whereIs(name)));
    return [...errors, ...this.knowledgeOf(cell).findingsIn(cell)];
  }

  /** Says which cell declares a name that is not in scope. */
  private whereIs(name: string): string | undefined {
    const cell = this.documents.cellDeclaring(name);
    if (!cell) return undefined;
    const state = this.live.runOf(cell.code) === undefined ? "has not run yet" : "stopped before it got that far";
    return `It is declared in code cell ${cell.number}, which ${state}. Run that cell first.`;
  }

  private typesOf(source: BoundSource): SourceTypes {
    return new SourceTypes(this.analyser.checkerFor(source), source);
  }

  private describerOf(source: BoundSource): Describer | undefined {
    return source.isAbandoned
      ? undefined
      : new Describer(
          this.analyser.checkerFor(source),
          source,
          this.arraysOf(source),
          this.knowledgeOf(source).findingsIn(source),
        );
  }
}

function diagnosticsOf(cell: BoundSource): CellDiagnostic[] {
  return [...importErrors(cell), ...cell.diagnostics];
}
