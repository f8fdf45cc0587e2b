import { bytesOf, fromBase64, numbersIn } from "../sheet/codec";
import type { Layer, Scene } from "./scene";

/** A scene as JSON. In `scene`, each typed array is `{ f64: k }` or `{ i32: k }`, where `k` is its place in `arrays`. */
export interface SavedScene {
  readonly scene: unknown;
  /** Little-endian, in base 64. */
  readonly arrays: readonly string[];
}

const MAX_SIDE = 4000;

/** The bytes in a scene's arrays. One that several layers share counts once. */
export function sceneBytes(scene: Scene): number {
  const arrays = new Set<ArrayBufferView>();
  const visit = (value: unknown): void => {
    if (ArrayBuffer.isView(value)) arrays.add(value);
    else if (typeof value === "object" && value !== null) Object.values(value).forEach(visit);
  };
  visit(scene);
  return [...arrays].reduce((total, array) => total + array.byteLength, 0);
}

export function encodeScene(scene: Scene, toBase64: (bytes: Uint8Array) => string): SavedScene {
  const places = new Map<ArrayBufferView, number>();
  const json = JSON.stringify(scene, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    if (!places.has(value)) places.set(value, places.size);
    return { [value instanceof Int32Array ? "i32" : "f64"]: places.get(value) };
  });
  return { scene: JSON.parse(json), arrays: [...places.keys()].map((array) => toBase64(bytesOf(array))) };
}

/** The inverse of `encodeScene`. Notebooks can be edited by hand, so it throws at sizes that would take long to draw. */
export function decodeScene({ scene, arrays }: SavedScene): Scene {
  const buffers = arrays.map(fromBase64);
  const decoded = JSON.parse(JSON.stringify(scene), (_, value: unknown) => {
    const { f64, i32 } = Object(value) as Record<string, number | undefined>;
    if (f64 !== undefined) return numbersIn(buffers[f64], Float64Array, buffers[f64].length / 8);
    return i32 === undefined ? value : numbersIn(buffers[i32], Int32Array, buffers[i32].length / 4);
  }) as Scene;
  const isSound = decoded.panels.every(
    ({ width, height, layers }) => width <= MAX_SIDE && height <= MAX_SIDE && layers.every(isWhole),
  );
  if (!isSound || !(decoded.cols >= 1)) throw new Error("The picture's data is damaged.");
  return decoded;
}

function isWhole(layer: Layer): boolean {
  if (layer.kind === "surface") return layer.rows * layer.cols === layer.z.length;
  return (
    !("channels" in layer) ||
    layer.channels.every(({ rows, cols, values, rowStarts }) =>
      rowStarts
        ? rowStarts.length === rows + 1 && rowStarts.every((start) => start >= 0 && start <= values.length)
        : rows * cols === values.length,
    )
  );
}
