const MAX_RESULTS = 20_000;

/** The fetches of a site repeat most of their texts, and the patterns for times and ages are slow. */
export function memoizeByText<T>(work: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined) return known;
    if (results.size === MAX_RESULTS) results.clear();
    const result = work(text);
    results.set(text, result);
    return result;
  };
}
