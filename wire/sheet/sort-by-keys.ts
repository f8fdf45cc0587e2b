const DIGITS_IN_KEY = 4;
const RADIX = 2 ** 16;

/**
 * `items` in the stable, ascending order of `keys`, which hold no NaN. Both arrays are overwritten.
 * It is a radix sort because a comparison sort of millions of rows would hold the kernel for seconds.
 */
export function sortByKeys(items: Uint32Array, keys: Float64Array): Uint32Array {
  const count = items.length;
  let digits = new Uint16Array(keys.buffer, keys.byteOffset, DIGITS_IN_KEY * count);
  makeUnsigned(digits);
  let nextDigits: typeof digits = new Uint16Array(digits.length);
  let nextItems: Uint32Array = new Uint32Array(count);
  for (let place = 0; place < DIGITS_IN_KEY; place++) {
    const starts = new Uint32Array(RADIX + 1);
    for (let i = 0; i < count; i++) starts[digits[DIGITS_IN_KEY * i + place] + 1]++;
    for (let digit = 1; digit <= RADIX; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < count; i++) {
      const to = starts[digits[DIGITS_IN_KEY * i + place]]++;
      nextItems[to] = items[i];
      for (let k = place + 1; k < DIGITS_IN_KEY; k++)
        nextDigits[DIGITS_IN_KEY * to + k] = digits[DIGITS_IN_KEY * i + k];
    }
    [items, nextItems] = [nextItems, items];
    [digits, nextDigits] = [nextDigits, digits];
  }
  return items;
}

/** Rewrites each float's bits so that they order as an unsigned integer in the way the float does. */
function makeUnsigned(digits: Uint16Array): void {
  for (let start = 0; start < digits.length; start += DIGITS_IN_KEY) {
    const top = start + DIGITS_IN_KEY - 1;
    if (digits[top] < 0x8000) digits[top] |= 0x8000;
    else for (let k = start; k <= top; k++) digits[k] ^= 0xffff;
  }
}
