/** Undefined for a text that is nested deeper than the stack allows. Such a text is then compared as a whole. */
export function unlessTooDeep<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
