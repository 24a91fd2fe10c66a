import { createHash } from 'node:crypto';

/** Random choices that are the same on every run. */
export function seededChoices(seed) {
  let draws = 0;
  const below = (limit) => createHash('sha1').update(`${seed} ${draws++}`).digest().readUInt32BE() % limit;
  return { below, pick: (items) => items[below(items.length)] };
}
