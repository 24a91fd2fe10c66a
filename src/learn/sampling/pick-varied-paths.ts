import { groupBy } from '../../base/group-by.js';

/** A key that is equal for paths that probably share a template. */
function guessTemplate(path: string): string {
  const [folders, query = ''] = path.split('?');
  const steps = folders.split('/').filter(Boolean);
  const section = steps.length > 1 ? steps[0].replace(/\d+/g, '0') : /\.\w+$/.exec(folders)?.[0];
  return [section, steps.length, ...query.split('&').map((part) => part.split('=')[0])].join(' ');
}

/** Picks paths from every kind of page in turn, evenly spaced within each kind. */
export function pickVariedPaths(paths: string[], count: number): string[] {
  if (paths.length <= count) return paths;
  const lists = [...groupBy(paths, guessTemplate).values()].sort((a, b) => b.length - a.length);
  const shares = lists.map(() => 0);
  for (let left = count, turn = 0; left > 0; turn = (turn + 1) % lists.length) {
    if (shares[turn] === lists[turn].length) continue;
    shares[turn]++;
    left--;
  }
  return lists.flatMap((list, index) =>
    Array.from({ length: shares[index] }, (_, pick) => list[Math.floor((pick * list.length) / shares[index])]),
  );
}
