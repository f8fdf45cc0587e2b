/**
 * A number that remembers which size it is, so that `zeros(X.cols, X.cols)` keeps its sizes in a generic function.
 * The method makes `N` bivariant: `number` and 3 fit each other, while 2 and 3 do not.
 */
export type Size<N extends number> = number & { is?(size: N): void };

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Tally<N, Marks extends 0[] = []> = Marks["length"] extends N ? Marks : Tally<N, [...Marks, 0]>;
type Digits<Text, Found extends Digit[] = []> = Text extends `${infer Head extends Digit}${infer Rest}`
  ? Digits<Rest, [Head, ...Found]>
  : Text extends ""
    ? Found
    : undefined;
type First<List> = List extends [infer Head, ...unknown[]] ? Head : 0;
type Others<List> = List extends [unknown, ...infer Rest] ? Rest : [];
type Column<A, B, Carry> = [...Tally<A>, ...Tally<B>, ...Tally<Carry>]["length"] & number;
type AddDigits<A, B, Carry = 0, Text extends string = ""> = [A, B, Carry] extends [[], [], 0]
  ? Text
  : `${Column<First<A>, First<B>, Carry>}` extends infer Sum extends string
    ? Sum extends `1${infer Units extends Digit}`
      ? AddDigits<Others<A>, Others<B>, 1, `${Units}${Text}`>
      : AddDigits<Others<A>, Others<B>, 0, `${Sum}${Text}`>
    : never;
type Parsed<Text> = Text extends `${infer N extends number}` ? N : number;

/** `S` itself. To compare a size that holds type parameters, TypeScript would otherwise unfold its arithmetic without end. */
type Sealed<S> = [S] extends [infer N extends number] ? N : number;

/** `A + B` for literal sizes, in decimal digits so that any magnitude works; otherwise `number`. */
export type AddSizes<A extends number, B extends number> = undefined extends Digits<`${A}`> | Digits<`${B}`>
  ? number
  : Sealed<Parsed<AddDigits<Digits<`${A}`>, Digits<`${B}`>>>>;

type Repeated<A extends number, Times, Sum extends number = 0> = Times extends [0, ...infer Rest]
  ? Repeated<A, Rest, AddSizes<Sum, A>>
  : Sum;
type MultiplyDigits<A extends number, B> = B extends [infer Units, ...infer Rest]
  ? AddSizes<Repeated<A, Tally<Units>>, MultiplyDigits<A extends 0 ? 0 : Parsed<`${A}0`>, Rest>>
  : 0;

/** `A * B` for literal sizes; otherwise `number`. */
export type MultiplySizes<A extends number, B extends number> = undefined extends Digits<`${A}`> | Digits<`${B}`>
  ? number
  : Sealed<MultiplyDigits<A, Digits<`${B}`>>>;

type IsLess<A, B> = Tally<A> extends [...Tally<B>, ...0[]] ? false : true;
type IsLessDigits<A, B, SoFar = false> = [A, B] extends [[], []]
  ? SoFar
  : IsLessDigits<Others<A>, Others<B>, First<A> extends First<B> ? SoFar : IsLess<First<A>, First<B>>>;

/**
 * The smaller of two literal sizes; otherwise `number`. The outer test always holds. It is there because TypeScript
 * compares such tests in both directions, so a class with a member of this type stays bivariant in its sizes.
 */
export type MinSize<A extends number, B extends number> = [A, B] extends [
  infer X extends number,
  infer Y extends number,
]
  ? Smaller<X, Y>
  : never;

type Smaller<A extends number, B extends number> = undefined extends Digits<`${A}`> | Digits<`${B}`>
  ? number
  : IsLessDigits<Digits<`${A}`>, Digits<`${B}`>> extends true
    ? A
    : B;

type Difference<A, B> = Tally<A> extends [...Tally<B>, ...infer Left] ? Left["length"] : never;
type SubtractDigits<A, B, Borrow = 0, Text extends string = ""> = A extends []
  ? Text
  : Column<First<B>, Borrow, 0> extends infer Taken
    ? IsLess<First<A>, Taken> extends true
      ? SubtractDigits<Others<A>, Others<B>, 1, `${Difference<Column<First<A>, 10, 0>, Taken> & number}${Text}`>
      : SubtractDigits<Others<A>, Others<B>, 0, `${Difference<First<A>, Taken> & number}${Text}`>
    : never;
type Trimmed<Text> = Text extends `0${infer Rest extends `${Digit}${string}`}` ? Trimmed<Rest> : Text;

/** `A - B`, or 0 if that is negative, for literal sizes; otherwise `number`. */
export type SubtractSizes<A extends number, B extends number> = undefined extends Digits<`${A}`> | Digits<`${B}`>
  ? number
  : IsLessDigits<Digits<`${A}`>, Digits<`${B}`>> extends true
    ? 0
    : Sealed<Parsed<Trimmed<SubtractDigits<Digits<`${A}`>, Digits<`${B}`>>>>>;
