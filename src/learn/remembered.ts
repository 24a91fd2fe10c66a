const MOST_REMEMBERED = 20_000;

/** The fetches of a site repeat most of their texts, and the patterns for times and ages are slow. */
export function remembered<T>(work: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined) return known;
    if (results.size === MOST_REMEMBERED) results.clear();
    const result = work(text);
    results.set(text, result);
    return result;
  };
}
