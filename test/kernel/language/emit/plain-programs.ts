/** Programs that use no matrices. Each reports through `out`, and a blank line starts another. */
export const PLAIN_PROGRAMS = String.raw`
out(1 + 2 * 3 ** 2, "a" + 1 + 2, 1 + 2 + "a", -(2 ** 2), 2n ** 64n, 6 & 3 | 8 ^ 1, -7 % 4, 1 / -0, "a" < "b", new Date(0) < new Date(1))

let a: any = 1, b: any = 2
a
++b
a - b
;[a, b] = [b, a]
out(a, b, a+++b, a- -b, a + +b, - -a, typeof-a, void-a)

const xs: any = [1, 2, 3]; let i = 0
xs[i++] += xs[i++] *= 2
xs[i]++
out(xs, i, xs[5], xs["length"], delete xs[0], xs)

const order: string[] = [];
const spy = (name: string, value: any): any => ({ valueOf() { order.push(name); return value; } });
out(spy("a", 1) + spy("b", 2), spy("c", 1) > spy("d", 2), spy("e", 1) <= spy("f", "2"), -spy("g", 1n), order);

const seen: string[] = [];
const proxy: any = new Proxy({ x: 1 }, { get: (t, k) => (seen.push(String(k)), Reflect.get(t, k)) });
const key = "x"; proxy[key] += proxy[key]; out(proxy[key], seen);

const o: any = { n: 1, m() { return this.n; }, t(s) { return this.n + s[0]; } }; const k = "m";
out(o[k](), (o[k])(), o?.[k](), o[k]?.(), o["no"]?.(), o["t"]${"`x`"}, o.no?.[out("skipped"), 1].x.y, o.m?.()["toFixed"](1));

const none: any = null;
out(none?.[0][1], none?.a[0](), delete none?.a[0].b); (none?.[0])[1];

const o: any = {}; [o["a"], o["b"] = 2, ...o["c"]] = [1, undefined, 3, 4] as any; ({ x: o["d"], ...o["e"] } = { x: 5, y: 6 });
for (o["f"] of [7]); for (o["g"] in { z: 0 }); out(o);

const o: any = { a: null, b: 0 }; o["a"] ??= 1; o["b"] ||= 2; o["b"] &&= 3; o["c"] &&= 4; o["b"] <<= 2; o["b"] >>>= 1; out(o);

const o: any = { s: "5", b: 1n }; out(o["s"]++, o["b"]--, ++o["none"], o);

const frozen: any = Object.freeze([1]); frozen[0] = 2;

const big: any = 1n; out(big + 1);

const s: any = Symbol("s"); out(s + "");

const word: any = "abc"; out(word[1], word + null, word * 2, [] as any + {}, (null as any) + 1, (undefined as any) < 1);

const kinds: any = { D: Date }; out(new kinds["D"](5).getTime(), new kinds.D(6) - 1, typeof (new kinds.D(0) + 1));

enum Flag { None, A = 1 << 0, B = 1 << 1, Both = A | B, Next = Flag.Both + 1, Size = "abc".length }
const prefix = "p"; enum Text { X = prefix, Y = prefix + "q" } enum Text { Z = "z" } const enum Inline { One = 1 }
out(Flag, Text, Inline.One + 1);

namespace Outer { export let n = 1; export namespace Inner { export const twice = () => (n *= 2); } }
namespace Outer { export const more = n + 1; }
function merged() { return merged.extra; } namespace merged { export const extra = 3; }
import Inner = Outer.Inner;
out(Inner.twice(), Outer.n, Outer.more, merged());

abstract class Base { static count = 0; static { Base.count += 10; } protected constructor(readonly id: number = Base.count++) {} abstract get size(): number; describe() { return this.id + this.size; } }
class Derived extends Base implements Iterable<number> { #size: any = 2; declare hint: string; unset?: number; constructor(public label = "d") { super(); } get size() { return this.#size ** 2; } override describe() { return super.describe() + super["describe"](); } *[Symbol.iterator]() { yield this.#size++; } static is(x: object) { return #size in x; } }
const d = new Derived(); out({ ...d }, d.describe(), [...d], d.size, Derived.is(d));

const calls: string[] = [];
function logged<T extends Function>(value: T, context: DecoratorContext) { calls.push(context.kind + " " + String(context.name)); return value; }
let twice = (_: undefined, __: ClassFieldDecoratorContext) => (x: number) => x * 2;
@logged export class Decorated { @twice n = 2; @logged m() { return this.n; } accessor z = 1; static self = Decorated.name; }
out(new Decorated().m(), new Decorated().z, Decorated.self, calls);

const resource = (name: string) => ({ [Symbol.dispose]() { out("close", name); } });
using first = resource("first"), second = resource("second");
{ using inner = resource("inner"); out("body"); }
for (using each of [resource("each")]) out("turn");
async function f() { await using a = { async [Symbol.asyncDispose]() { out("async"); } }; out("in"); }
await f();

const ticks: number[] = [];
void Promise.resolve().then(() => ticks.push(1)).then(() => ticks.push(3)).then(() => ticks.push(5));
await null; ticks.push(2); await null; ticks.push(4); out([...ticks]);

async function* numbers() { try { yield 1; yield await Promise.resolve(2); } finally { out("end"); } }
let total = 0;
outer: for await (const n of numbers()) { for (;;) { total += n; if (n === 1) continue outer; break outer; } }
try { await Promise.reject(new RangeError("r")); } catch ({ name }: any) { out(name); } finally { out(total); }

const fs: (() => number)[] = []; for (let i = 0; i < 2; i++) fs.push(() => i); for (var j = 0; j < 2; j++) fs.push(() => j);
out(fs.map((f) => f()), hoisted(), j); function hoisted() { return typeof late; } var late = 1; var late: number; out(late);

let x = 1; { let x = 2; out(x); } function f(x: number) { return x; } try { throw 3; } catch (x) { out(x); }
const o = { x, f, get y() { return x; }, ["k" + x]: x }; x: for (;;) { x++; break x; } ({ x } = { x: x + 5 }); out(o.x, o.y, o.k1, f(9));

let a = 0, b = 1, n = 10, s = ""; while (n--) [a, b] = [b, a + b];
do { s += n++ + "," + ++n; s ||= "never"; } while (n < 3); out(a, b, n, s);

function total(n, step, { scale }: any = { scale: 1 }) { let s: any = 0, i = 0; outer: for (let k = 0; k < n; k++) { if (k % 7 === 0) continue outer; if (k === 9000) break outer; s += step * scale; } while (i < n) { i += 1; if (i === 4096) break; } return [s, i]; }
function shadowed(n) { { const n: any = 2; let s = 0; for (let i = 0; i < n; i++) s += n; return s; } }
const limit: any = 10000, seen: any[] = []; let count = 0, text: any = ""; for (count = 1; count < limit; count++) text += count % 4096 ? "" : "x";
for (let i = 0; i < limit / 5000; i++) { count++; seen.push(() => i); }
out(total(10000, 0.5), total("5", "2"), total(4095, 1), shadowed(1), count, text, seen.map((f) => f()));

const fixed = 1;
// @ts-expect-error
const change = () => fixed++; change();

function early() { return late; } early(); let late = 1;

function f(a: any, b = a + 1, { c = a * b, [a + "k"]: d = -a }: any = {}) { "use loose"; return [b, c, d, arguments.length]; }
const g = (x) => (y) => x + y, h = async (x) => x + await x, obj = (x) => ({ y: x + 1 });
out(f(2), f.length, g(1)(2), await h(2), obj(1), (function self(n) { return n ? n * self(n - 1) : 1; })(4));

function over(x: number): number; function over(x: string): string; function over(x: any) { return x + x; }
const id = <T,>(x: T) => x; const bound = id<number>; let v = <any>1; (v as number) += 1; v!++; (<number>v)--;
out(over(1), over("a"), bound(2), v satisfies number, id<number>(1) < 2);

const x: any = 3; class Fields { a = x + 1
  static b = x * 2
  ;["k"] = -x
  c = () => this.a + x
} out({ ...new Fields(), c: new Fields().c() }, Fields.b);

const a: any = 8, g: any = 2; out(a /g/ 2, /[/]+/g.test("/"), a /* one */ + // two
  g, ${"`${a + g}${`${a * g}`}`"}, "\u2028".length, a ? a - 1 : a + 1, a ** -g, (a.b, g), (a < g) === (g > a));

const pure = (x: number, ys: number[]) => ys.map((y) => x * y + 1); function fact(n: number): number { return n < 2 ? 1 : n * fact(n - 1); }
out(new Function("return " + pure)()(2, [1]), new Function("return " + fact)()(4));

const thing: any = { list: 1 }; try { thing.missing(); } catch (e: any) { out(e.message); } try { [...thing.list]; } catch (e: any) { out(e.name); }

switch (1 as any) { case 0 as any + 1: out("one"); default: let z: any = 1; z += z; out(z); } if (Date.now()) out(1); else out(2)

const $ = 1, $1 = 2, _ = 3, ünï = 4, async = 5, of = 6, type = 7, undefinedName = typeof globalThis; let value = 8, constructor = 9, __proto__ = 10;
out($ + $1 + _ + ünï + async + of + type, undefinedName, { value, constructor }, Object.keys({ __proto__ }));
`
  .trim()
  .split("\n\n");

/** Programs in which tsc finds errors. Each statement is put on a line of its own. */
export const FAULTY_STATEMENTS = `
const n: number = "text";

const a = "a" * 2; const b = 1n + 1; const c = {} + 1; const d = true < 1;

let maybe: number | undefined; out(maybe + 1); const xs = [1]; out(xs[0, 0]);

const fixed = 1; fixed += 1; const t: readonly [number] = [1]; t[0]++; t[1];

function f(x: unknown, y: string | number) { x + 1; y * 2; y + y; -x; }

function f<T extends number, U>(x: T, y: U) { x += 1; return [x * x, y - 1]; }

out(missing + 1); let u: number; u++; out(late); const late = 1;

let s = "a"; s -= 1; let b = true; b++; let e: 1 | 2 = 1; e += 1;

out(~1 ** 2);
`
  .trim()
  .split("\n\n");
