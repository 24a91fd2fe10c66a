/** How many of `length` positions pass the test, where all that do come before all that do not. */
export function countLeading(length: number, passes: (position: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
