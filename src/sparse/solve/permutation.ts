/** 1 if the permutation is a product of an even number of swaps, and otherwise −1. */
export function permutationSign(images: Int32Array): number {
  const rest = images.slice();
  let sign = 1;
  for (let i = 0; i < rest.length; i++) {
    for (let j = rest[i]; j !== i; j = rest[i], sign = -sign) {
      rest[i] = rest[j];
      rest[j] = j;
    }
  }
  return sign;
}
