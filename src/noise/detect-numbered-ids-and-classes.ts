// Recognises ids and classes that hold a counter, which a template or a framework has numbered.

/** A name such as `post-17`, which differs from page to page. A single digit, as in `h2` or `col3`, is hand-written. */
export const isNumberedName = (name: string): boolean => /\d{2}|[-_]\d+$|\d[a-z]\d/i.test(name);

/** Whether two ids differ only in counters and hashes, as `tab-3` and `tab-17` do. */
export function isRenumbered(old: string, now: string): boolean {
  const maskCounters = (id: string): string =>
    id.replace(/[\da-f]{6,}|(?=[a-z]*\d)[a-z\d]{6,}|\d+(?:[._-]\d+)*/gi, (run) => (/\d/.test(run) ? '0' : run));
  return maskCounters(old) === maskCounters(now);
}
