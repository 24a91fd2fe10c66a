import { listLocatedChanges } from '../../groups/change-with-locations.js';
import type { Run } from '../../review/results-file.js';

/** Some spreadsheets split at a semicolon, and run what follows as a formula if it starts with =, +, @ or -. */
const toCsvCell = (path: string): string => `"${path.replace(/;(?=[=+@-])/g, '%3B').replaceAll('"', '""')}"`;

/** The moves that lack a redirect. Each cell starts with a slash. Undefined if there is none. */
export function renderRedirectsCsv(run: Run): string | undefined {
  if (!run.changes.some(({ kind }) => kind === 'page-moved')) return undefined;
  const moves = listLocatedChanges(run).filter((member) => member.has('unredirected'));
  const rows = moves.map(({ change }) => `${toCsvCell(change.before ?? '')},${toCsvCell(change.after ?? '')}\r\n`);
  return rows.length > 0 ? `from,to\r\n${rows.join('')}` : undefined;
}
