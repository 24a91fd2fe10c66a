// Times the pairing of pages that all moved to opaque paths, by processor time. docs/measurements.md has the results.
import { findMoves } from '../dist/aspects/responses/moves/find-moved-pages-by-text.js';
import { movedPage } from './generated-site.js';
import { median } from './measure.js';

function secondsToPair(count) {
  const numbers = Array.from({ length: count }, (_, n) => n);
  const lone = { before: numbers.map((n) => `/old/${n}`), after: numbers.map((n) => `/new/${n}`).reverse() };
  const numberOf = (path) => Number(path.split('/')[2]);
  const read = (side, path) => {
    const { type, body } = movedPage(numberOf(path), side === 'after');
    return { type, body: Buffer.from(body) };
  };
  const start = process.cpuUsage();
  const pairs = findMoves({ lone, others: [], read });
  const { user, system } = process.cpuUsage(start);
  const wrong = pairs.filter(([before, after]) => numberOf(before) !== numberOf(after)).length;
  if (wrong > 0 || pairs.length < 0.99 * count) throw new Error(`${pairs.length} of ${count} paired, ${wrong} wrongly`);
  return (user + system) / 1e6;
}

export function benchMoves(pages, runs) {
  const counts = [Math.ceil(pages / 10), pages];
  // Once untimed, so that compiling does not flatter the ratio.
  secondsToPair(counts[0]);
  const rounds = Array.from({ length: runs }, () => counts.map(secondsToPair));
  const [few, many] = counts.map((_, index) => median(rounds.map((round) => round[index])));
  console.log(`\nPairing moved pages (processor time, median of ${runs})`);
  console.log(`  ${counts[0]} pages: ${few.toFixed(2)} s`);
  console.log(`  ${counts[1]} pages: ${many.toFixed(2)} s, ${(many / few).toFixed(2)} × that time`);
}
