import { test } from "vitest";
import { expectResidual, forFewSamples, onBothBackends, Plain, plainOfKind, viewOf } from "./support";

onBothBackends((g) => {
  test("values alone are those of the whole decomposition", async () => {
    const { eighValues, eigValues, svdValues } = await import("../../../src/linalg/values-only");
    forFewSamples(
      ({ random, dtype, kind, layout, rows, cols }) => {
        const agree = (alone, whole, norm: number) =>
          expectResidual(Plain.of(alone), Plain.of(whole), dtype, rows + cols, norm);
        const a = plainOfKind(kind, random, dtype, rows, cols);
        const A = viewOf(g, a, dtype, layout);
        agree(svdValues(A), g.svd(A).s, a.norm);
        const square = plainOfKind(kind, random, dtype, rows, rows);
        const [B, H] = [square, square.plus(square.H)].map((plain) => viewOf(g, plain, dtype, layout));
        agree(eighValues(H), g.eigh(H).values, square.norm);
        agree(eigValues(B), g.eig(B).values, square.norm);
      },
      ["random", "huge", "tiny"],
    );
  });
});
