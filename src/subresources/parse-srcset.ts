/**
 * One image candidate, as the HTML specification splits them: a URL runs to the next white space, and may hold commas.
 * Either it ends in commas, or descriptors follow up to a comma outside parentheses.
 */
const CANDIDATE = /([^ \t\n\f\r,]+(?:,+[^ \t\n\f\r,]+)*)(?:,+|(?:[^,(]|\([^)]*\)?)*)/g;

export const parseSrcsetUrls = (srcset: string): string[] => Array.from(srcset.matchAll(CANDIDATE), ([, url]) => url);

/** Earlier releases lost the candidate that follows one with no descriptor. */
export const hasBareCandidate = (srcset: string): boolean => /(?:^|,)\s*[^\s,]\S*\s*,\s|\(/.test(srcset);
