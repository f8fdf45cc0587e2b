/** What the parts of the inference for one cell ask of each other, and of the notebook around it. */
import type ts from "typescript";
import type { Quantity } from "../../../src/rules/formula";
import type { BoundSource } from "../bound-source";
import type { Fact } from "./facts";

export interface Surroundings {
  /** What a variable that the cell inherits holds as the cell starts. */
  inherited(name: string): Fact | undefined;
  /** What a variable held when this cell, as it is now written, had run; if it still does. */
  live(name: string): Fact | undefined;
  /** Whether a function of another cell may assign to the variable at any time. */
  isVolatile(name: string): boolean;
  /** Whether another cell changes the variable, the field or what is in them. */
  isChangedElsewhere(place: string): boolean;
  /** What a function returns for these arguments, judging by its body. */
  resultOf(fn: ts.SignatureDeclaration, given: readonly Fact[]): Fact;
}

/** Facts are about the nodes of the parsed tree, whose shape lowering has not changed. */
export abstract class Cell {
  private readonly twins = new Map<ts.Node, ts.Node>();
  private readonly originals = new Map<ts.Node, ts.Node>();

  constructor(
    readonly checker: ts.TypeChecker,
    readonly source: BoundSource,
    readonly surroundings: Surroundings,
  ) {
    source.parsed.nodes.forEach((node, k) => {
      this.twins.set(node, source.nodes[k]);
      this.originals.set(source.nodes[k], node);
    });
  }

  abstract factOf(expression: ts.Expression): Fact;

  /** The node's counterpart in the checked tree. */
  twin<T extends ts.Node>(node: T): T {
    return this.twins.get(node) as T;
  }

  /** The parsed node that a checked one stands for, unless lowering has made it up. */
  original<T extends ts.Node>(checked: T): T | undefined {
    return this.originals.get(
      this.source.lowering.siteOf(checked)?.kind === "store"
        ? checked
        : (this.source.lowering.siteOf(checked)?.node ?? checked),
    ) as T | undefined;
  }

  /** What stands in an expression's place in the checked tree. */
  checked(expression: ts.Expression): ts.Expression {
    return this.source.lowering.current(this.twin(expression));
  }

  typeOf(expression: ts.Expression): ts.Type {
    return this.checker.getTypeAtLocation(this.checked(expression));
  }

  /** A value that is made at `node`. */
  identityAt(node: ts.Node, name: string, version: string = ""): Quantity {
    return { id: `${this.source.file.fileName}@${node.pos}:${name}${version}`, name };
  }

  /** Whether a quantity is one that a node makes, or a type parameter. */
  isMadeIn({ pos, end }: ts.Node, { id }: Quantity): boolean {
    const [, file, offset] = /^(.*)@(\d+):/.exec(id) ?? [];
    return file === undefined || (file === this.source.file.fileName && pos <= Number(offset) && Number(offset) < end);
  }
}
