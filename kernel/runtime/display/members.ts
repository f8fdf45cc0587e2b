import { inspect, types } from "node:util";

export interface Member {
  readonly label: string;
  readonly value: unknown;
}

const MAX_MEMBERS = 24;
export const MAX_GRIDS = 12;
const MAX_DEPTH = 2;

/**
 * The members of a small plain object, array or map that holds grids, such as `{ Q, R }`; otherwise `undefined`.
 * It runs no getter, and leaves alone an instance of a class, whose name would be lost.
 */
export function membersWithGrids(
  value: unknown,
  isGrid: (value: unknown) => boolean,
  root: string = "",
): Member[] | undefined {
  const holdsGrid = (members: Member[]): boolean => members.some((member) => isGrid(member.value));
  const flatten = (parent: unknown, path: string, depth: number): Member[] =>
    childrenOf(parent, path).flatMap((child) => {
      const nested = depth < MAX_DEPTH ? flatten(child.value, child.label, depth + 1) : [];
      return holdsGrid(nested) ? nested : [child];
    });
  const members = flatten(value, root, 1);
  const grids = members.filter((member) => isGrid(member.value)).length;
  return grids > 0 && grids <= MAX_GRIDS && members.length <= MAX_MEMBERS ? members : undefined;
}

function childrenOf(parent: unknown, path: string): Member[] {
  if (typeof parent !== "object" || parent === null || types.isProxy(parent)) return [];
  if (!isPlainContainer(parent) || Object.hasOwn(parent, inspect.custom)) return [];
  if (types.isMap(parent)) {
    if (parent.size > MAX_MEMBERS) return [];
    return [...parent].map(([key, value]) => ({ label: `${path}[${inspect(key, { depth: 0 })}]`, value }));
  }
  const isList = Array.isArray(parent);
  if (isList && parent.length > MAX_MEMBERS) return [];
  const keys = Object.keys(parent);
  if (keys.length > MAX_MEMBERS) return [];
  const properties = keys.map((key) => Object.getOwnPropertyDescriptor(parent, key) ?? {});
  if (properties.some((property) => !("value" in property))) return [];
  return keys.map((key, i) => ({
    label: isList ? `${path}[${key}]` : path ? `${path}.${key}` : key,
    value: properties[i].value,
  }));
}

function isPlainContainer(value: object): boolean {
  return [null, Object.prototype, Array.prototype, Map.prototype].includes(
    Object.getPrototypeOf(value) as object | null,
  );
}
