// Asks for a page as a phone does, where its server says that the answer depends on the user agent.

import { contentHash } from '../base/hash.js';
import { asBuffer } from '../site/decode-body.js';
import { PHONE_HEADERS } from '../site/http/phone-user-agent.js';
import { type Content, type Failure, isFailure } from '../site/page-and-failure-types.js';
import type { Site } from '../site/site-interface.js';

const splitIntoWords = ({ body }: Content): string[] =>
  asBuffer(body)
    .toString('latin1')
    .split(/([\s"'<>]+)/);

/** Undefined if phones get the same page, as they do from most servers that send the header. */
export async function fetchPhonePage(site: Site, path: string, page: Content): Promise<Content | Failure | undefined> {
  const phonePage = await site.read(path, PHONE_HEADERS);
  if (isFailure(phonePage) || phonePage.redirect !== page.redirect) return phonePage;
  if (phonePage.hash === page.hash) return undefined;
  const [words, phoneWords] = [page, phonePage].map(splitIntoWords);
  if (words.length !== phoneWords.length) return phonePage;
  // A word that is new in each answer, such as a nonce, does not make it another page.
  const again = await site.read(path);
  const wordsAgain = isFailure(again) ? [] : splitIntoWords(again);
  const isSame =
    words.length === wordsAgain.length && words.every((word, at) => word === phoneWords[at] || word !== wordsAgain[at]);
  return isSame ? undefined : phonePage;
}

/** Is drawn where phones get no page, so that the loss is a change. */
export function createFailurePage({ status }: Failure): Content {
  const body = Buffer.from(
    `<!DOCTYPE html><meta name="viewport" content="width=device-width"><h1>Phones get ${status ? `HTTP ${status}` : 'no page'}</h1>`,
  );
  return { body, hash: contentHash(body), type: 'text/html' };
}
