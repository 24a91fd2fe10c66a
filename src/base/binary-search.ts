/** Counts the positions that pass a test, by binary search. All passing positions must come before all failing ones. */
export function countLeading(length: number, passes: (position: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
