import { isComplex } from "../../../src/core/dtype";
import { checkOptions } from "../../../src/core/options";
import { columnNamesOf, copyElements, forEachElement, shapeOf, type Table, toSource } from "./elements";
import { showSketch } from "./figure";
import { PICTURE_RULES, type PictureOptions } from "./options";
import { plural } from "./wording";

/**
 * Shows where a matrix, dense or sparse, is not zero. Where a pixel covers several elements, it is marked if any of
 * them is, and more strongly the more are.
 *
 * @example spy(eye(30), { title: "The identity" })
 */
export function spy(values: Table, options: PictureOptions = {}): void {
  checkOptions("spy", options, PICTURE_RULES);
  const source = toSource(values, "spy");
  const { rows, cols, dtype } = source;
  let total = 0;
  forEachElement(source, (_row, _col, value) => (total += value === 0 ? 0 : 1));
  const caption = `${shapeOf(source)} matrix with ${plural(total, "nonzero")}`;
  const channels = [copyElements(source, { reduce: "share" })];
  showSketch({
    caller: "spy",
    layers: [{ kind: "pattern", rows, cols, channels, reduce: "share", caption, moduli: isComplex(dtype) }],
    options,
    summary: `pattern of a ${caption}`,
    axes: { x: { names: columnNamesOf(source) } },
  });
}
