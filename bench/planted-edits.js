// Plants edits in the pages of some folders, and counts those that a browser would see and SiteDiff passes.
// Usage: node bench/planted-edits.js COUNT FOLDER...
import fs from 'node:fs';
import path from 'node:path';
import '../scripts/load-source.js';
import { randomInt } from '../test/support/chance.js';
import { browserReading, KINDS_OF_EDIT, plant } from '../test/support/planting.js';

// The source can be imported only once load-source.js has run.
const { sanitize } = await import('../src/index.js');
const { compare } = await import('../test/support/pages.js');

const EDITS_ON_A_PAGE = 10;

const [count, ...folders] = process.argv.slice(2);
const sites = folders.map((folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.html'))
    .sort()
    .map((name) => path.join(folder, name)),
);
const tally = Object.fromEntries(
  KINDS_OF_EDIT.map((kind) => [kind, { seen: 0, 'not in normal form': 0, passed: 0, unseen: 0, 'false alarms': 0 }]),
);

for (let seen = 0, round = 0; seen < Number(count); round++) {
  const files = sites[round % sites.length];
  const file = files[randomInt(files.length)];
  const html = fs.readFileSync(file, 'utf8');
  const [reading, form] = [browserReading(html), sanitize(html)];
  for (let edit = 0; edit < EDITS_ON_A_PAGE && seen < Number(count); edit++) {
    const [kind, choice] = [KINDS_OF_EDIT[randomInt(KINDS_OF_EDIT.length)], randomInt(1e9)];
    const edited = plant(html, kind, choice);
    if (edited === html) continue;
    const isSeen = browserReading(edited) !== reading;
    const isReported = Boolean(compare(html, edited));
    const isPrinted = sanitize(edited) !== form;
    const row = tally[kind];
    row[isSeen ? 'seen' : 'unseen']++;
    if (isSeen) seen++;
    if (isSeen && !isPrinted) row['not in normal form']++;
    if (isSeen === isReported || isPrinted) continue;
    row[isSeen ? 'passed' : 'false alarms']++;
    console.log(`${isSeen ? 'Passed' : 'False alarm'}: ${kind} ${choice} in ${file}`);
  }
}
console.table(tally);
process.exitCode = Object.values(tally).some(({ passed }) => passed > 0) ? 1 : 0;
