/** Reads the names that are in scope in a cell, from the same declaration files as the kernel's checker. */
import { join, relative, sep } from "node:path";
import ts from "typescript";
import { ROOT } from "../setup/checkout";

const DIST = join(ROOT, "dist");
const ENTRY_POINTS = ["src/index.d.ts", "kernel/runtime/notebook.d.ts"].map((path) => join(DIST, path));

/** Signatures that share a doc comment. */
export interface Usage {
  signatures: string[];
  comment: string;
}

export interface Documented {
  name: string;
  usages: Usage[];
}

export interface Member extends Documented {
  isInherited: boolean;
}

export interface PublicName extends Documented {
  kind: "value" | "class" | "type";
  /** The path of its source in the checkout, with no extension. */
  module: string;
  members: Member[];
}

/** The operator protocol, iteration and the like are described once, in the language's page. */
const ORDINARY_NAME = /^(?!__)[A-Za-z_]\w*$/;

function commentOn(declaration: ts.Node): string {
  const holder = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const source = holder.getSourceFile().text;
  const comments = (ts.getLeadingCommentRanges(source, holder.pos) ?? []).map(({ pos, end }) => source.slice(pos, end));
  const comment = comments.findLast((text) => text.startsWith("/**")) ?? "";
  return comment
    .replace(/^\/\*\*|\*\/$/g, "")
    .replace(/^[ \t]*\* ?/gm, "")
    .trim();
}

function tidy(code: string): string {
  return code
    .replace(/\/\*\*.*?\*\//gs, "")
    .replace(/import\("[^"]+"\)\./g, "")
    .replace(/^(export |declare |abstract )+/, "")
    .replace(/\s+/g, " ")
    .replace(/;? ?$/, "");
}

/** All but the call that `list.map` makes, which nobody writes. */
function callSignaturesOf(type: ts.Type): ts.Signature[] {
  const isListCall = ({ declaration }: ts.Signature): boolean =>
    declaration?.getSourceFile().fileName.endsWith("/core/callback.d.ts") ?? false;
  return type.getCallSignatures().filter((call) => !isListCall(call));
}

function signaturesOf(declaration: ts.Declaration, checker: ts.TypeChecker): string[] {
  if (ts.isClassDeclaration(declaration) || ts.isInterfaceDeclaration(declaration)) {
    const typeParameters = declaration.typeParameters?.map((parameter) => parameter.getText()).join(", ");
    const keyword = ts.isClassDeclaration(declaration) ? "class" : "interface";
    return [tidy(`${keyword} ${declaration.name?.text}${typeParameters ? `<${typeParameters}>` : ""}`)];
  }
  if (ts.isVariableDeclaration(declaration)) {
    const name = declaration.name.getText();
    const calls = callSignaturesOf(checker.getTypeAtLocation(declaration));
    const show = (call: ts.Signature): string =>
      checker.signatureToString(call, undefined, ts.TypeFormatFlags.NoTruncation);
    return calls.length > 0
      ? calls.map((call) => tidy(`function ${name}${show(call)}`))
      : [tidy(`const ${declaration.getText()}`)];
  }
  if (ts.isGetAccessor(declaration)) return [tidy(`${declaration.name.getText()}: ${declaration.type?.getText()}`)];
  return ts.isSetAccessor(declaration) ? [] : [tidy(declaration.getText())];
}

/** An overload with no comment of its own belongs with the one before it. */
function usagesOf(declarations: readonly ts.Declaration[], checker: ts.TypeChecker): Usage[] {
  const usages: Usage[] = [];
  for (const declaration of declarations) {
    const usage = { signatures: signaturesOf(declaration, checker), comment: commentOn(declaration) };
    const last = usages.at(-1);
    if (last && [last.comment, ""].includes(usage.comment)) last.signatures.push(...usage.signatures);
    else usages.push(usage);
  }
  return usages;
}

function isPublic(declaration: ts.Declaration): boolean {
  const isOurs = !relative(DIST, declaration.getSourceFile().fileName).startsWith("..");
  return isOurs && !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
}

function membersOf(symbol: ts.Symbol, checker: ts.TypeChecker): Member[] {
  if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return [];
  const statics = symbol.flags & ts.SymbolFlags.Class ? checker.getTypeOfSymbol(symbol).getProperties() : [];
  const properties = [...statics, ...checker.getDeclaredTypeOfSymbol(symbol).getProperties()];
  const constructors = symbol.members?.get(ts.InternalSymbolName.Constructor)?.declarations;
  return [{ name: "constructor", declarations: constructors }, ...properties]
    .filter(({ name, declarations }) => ORDINARY_NAME.test(name) && declarations?.every(isPublic))
    .map(({ name, declarations = [] }) => ({
      name,
      usages: usagesOf(declarations, checker),
      isInherited: !symbol.declarations?.some((own) => own === declarations[0].parent),
    }));
}

function kindOf({ flags }: ts.Symbol): PublicName["kind"] {
  if (flags & ts.SymbolFlags.Class) return "class";
  return flags & ts.SymbolFlags.Value ? "value" : "type";
}

/** In the order of their modules, and within a module in the order of their declarations. */
export function publicNames(): PublicName[] {
  const program = ts.createProgram(ENTRY_POINTS, {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Node20,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exported = ENTRY_POINTS.flatMap((path) => {
    const file = program.getSourceFile(path);
    if (!file) throw new Error(`There is no ${path}: run "npm run build" first.`);
    return checker.getExportsOfModule(checker.getSymbolAtLocation(file)!);
  });
  return exported
    .map((alias) => {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const declarations = symbol.declarations!;
      const path = relative(DIST, declarations[0].getSourceFile().fileName);
      return {
        name: alias.name,
        kind: kindOf(symbol),
        module: path.replaceAll(sep, "/").replace(/\.d\.ts$/, ""),
        position: declarations[0].pos,
        usages: usagesOf(declarations, checker),
        members: membersOf(symbol, checker),
      };
    })
    .sort((a, b) => a.module.localeCompare(b.module, "en") || a.position - b.position);
}
