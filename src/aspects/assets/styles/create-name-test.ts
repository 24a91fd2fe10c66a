import { groupBy } from '../../../base/group-by.js';
import type { Pair } from '../../../base/sides.js';
import { isMet, splitIntoWords } from '../../../css/requirement.js';
import type { Renames } from '../renames/restore-old-generated-names.js';
import { createWordTest } from './read-script-words.js';
import type { StyleSources } from './read-style-sources.js';

/** Tells whether either side of a page, or a script that was read, can give a name of a `Requirement`. */
export function createNameTest({ before, after }: Pair<StyleSources>, renames: Renames): (name: string) => boolean {
  const sheets = [...new Set([...before.sheets, ...after.sheets])];
  const scripts = [...new Set([...before.scripts, ...after.scripts])];
  const otherFiles = [...new Set([...before.otherFiles, ...after.otherFiles])];
  const isInScript = createWordTest([...scripts, ...otherFiles]);
  const newNames = groupBy(Object.entries(renames), ([, old]) => old.toLowerCase());

  const isMentioned = (word: string): boolean =>
    before.unreadSheets.length + after.unreadSheets.length > 0 ||
    otherFiles.some(({ words }) => words.has(word)) ||
    sheets.some(({ mentions }) => mentions.get(word)?.some((requirement) => isMet(requirement, has)));
  const isGiven = (name: string): boolean =>
    before.markup.names.has(name) ||
    after.markup.names.has(name) ||
    (name.startsWith('=') && isMentioned(name.slice(1))) ||
    ((scripts.length > 0 || after.markup.usesSprite) && splitIntoWords(name).every(isInScript));
  // A name that no stylesheet has was masked by a rule, and one beyond ASCII depends on the encoding.
  const isUncertain = (name: string): boolean => !sheets.some(({ names }) => names.has(name)) || /[^ -~]/.test(name);
  const isGivenUnderNewName = (name: string): boolean =>
    !!newNames.get(name.slice(1))?.some(([use]) => isGiven(name[0] + use.slice(use.indexOf(' ') + 1).toLowerCase()));

  const answers = new Map<string, boolean>();
  function has(name: string): boolean {
    const known = answers.get(name);
    if (known !== undefined) return known;
    // Variables can read each other in a circle.
    answers.set(name, true);
    const answer = isGiven(name) || isUncertain(name) || isGivenUnderNewName(name);
    answers.set(name, answer);
    return answer;
  }
  return has;
}
