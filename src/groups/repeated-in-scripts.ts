import { swappedWords } from '../compare/swapped-words.js';
import type { Member } from './member.js';

/** For each change in a script or its data that only repeats an edit of the same page's HTML, that edit. */
export function echoesAmong(members: Member[]): Map<Member, Member> {
  const echoes = new Map<Member, Member>();
  const repeating = members.filter(({ change }) => change.swapped);
  if (repeating.length === 0) return echoes;
  const paths = new Set(repeating.flatMap(({ paths }) => paths));
  const sources = new Map<string, { member: Member; words: Set<string> }[]>();
  for (const member of members) {
    const { kind, before, after, swapped } = member.change;
    if (swapped || !/^(?:text|attribute|added|removed)$/.test(kind) || member.hasEverywhere('script')) continue;
    const own = member.paths.filter((path) => paths.has(path));
    const words = new Set(own.length > 0 ? signed(swappedWords(before ?? '', after ?? '')) : []);
    for (const path of own) sources.set(path, [...(sources.get(path) ?? []), { member, words }]);
  }
  for (const member of repeating) {
    const words = signed(member.change.swapped);
    for (const path of member.paths) {
      const source = (word: string) => sources.get(path)?.find((one) => one.words.has(word))?.member;
      const first = words.every(source) && source(words[0]);
      if (!first) continue;
      echoes.set(member, first);
      break;
    }
  }
  return echoes;
}

const signed = ([gone, come]: string[][] = [[], []]): string[] => [
  ...gone.map((word) => `-${word}`),
  ...come.map((word) => `+${word}`),
];
