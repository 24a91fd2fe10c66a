// A stored run may have renames whose keys are bare words or whole comments. Such a run was compared with each word
// replaced nearly everywhere, and its views must show the page as it was compared.

import { WORD } from '../../../noise/detect-build-hashes-in-names.js';
import { roleByExtension } from '../../../subresources/asset-reference-types.js';
import { USER_FACING_ATTRIBUTE } from './find-names-in-html.js';
import type { Renames } from './restore-old-generated-names.js';

const MARKUP = /<(script|style)\b.*?(?:<\/\1|$)|<!--.*?(?:-->|$)|<[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*/gis;
const ATTRIBUTE = /([^\s="']+)(?:\s*=\s*(?:"[^"]*"|'[^']*'|\S*))?/g;

export const areWordRenames = (renames: Renames): boolean => Object.keys(renames).some((key) => !key.includes(' '));

function renameInText(text: string, renames: Renames): string {
  const isColour = (word: string, at: number): boolean => text[at - 1] === '#' && /^[\da-f]{6,8}$/i.test(word);
  return text.replace(WORD, (word, at) => (Object.hasOwn(renames, word) && !isColour(word, at) ? renames[word] : word));
}

function renameInLink(url: string, renames: Renames): string {
  const namesAsset = roleByExtension(url.replace(/["']/g, '').split(/[?#]/)[0]) !== undefined;
  return namesAsset ? renameInText(url, renames) : url.replace(/#.*/s, (fragment) => renameInText(fragment, renames));
}

function renameInTag(tag: string, renames: Renames): string {
  const leadsAway = /^<(?:a|area|form|iframe|embed|video|audio)\s/i.test(tag);
  return tag.replace(ATTRIBUTE, (attribute, name) => {
    if (USER_FACING_ATTRIBUTE.test(name)) return attribute;
    const isLink = leadsAway && /^(?:href|src|action)$/i.test(name);
    return isLink ? renameInLink(attribute, renames) : renameInText(attribute, renames);
  });
}

export function renameWords(html: string, renames: Renames): string {
  return html.replace(MARKUP, (markup: string, element?: string) => {
    const renamed = renames[markup] ?? renameInText(markup, renames);
    return renamed === markup || element || markup.startsWith('<!--') ? renamed : renameInTag(markup, renames);
  });
}
