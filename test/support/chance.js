// Noise for mock sites that is the same on every run: it depends on the page and on how often that was asked for.
import { createHash } from 'node:crypto';

let seed = '';
let draws = 0;
let sites = 0;

export function randomBytes(length) {
  return createHash('shake256', { outputLength: length })
    .update(`${process.env.NOISE_SEED} ${seed} ${draws++}`)
    .digest();
}

export const randomInt = (below) => randomBytes(4).readUInt32BE() % below;

export const hex = (bytes = 16) => randomBytes(bytes).toString('hex');

export const uuid = () => [4, 2, 2, 2, 6].map((bytes) => hex(bytes)).join('-');

export function shuffled(items) {
  const rest = [...items];
  return items.map(() => rest.splice(randomInt(rest.length), 1)[0]);
}

/** Wraps a page's function so that its draws do not depend on the order in which requests arrive. */
export function byChance(render) {
  const name = sites++;
  let count = 0;
  return (request) => {
    [seed, draws] = [`${name} ${request.url} ${count++}`, 0];
    return render(request);
  };
}

export function resetChance() {
  [seed, draws, sites] = ['', 0, 0];
}
