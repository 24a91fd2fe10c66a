import { LruCache } from '../../base/lru-cache.js';
import type { Recording } from '../../replay/recording-format.js';
import { type Body, decodePage } from '../../site/decode-body.js';
import type { ContentRecord } from '../../site/page-and-failure-types.js';
import { type ContentStore, loadContent } from '../../snapshot/save-and-load-aspect-records.js';
import { roleByExtension } from '../../subresources/asset-reference-types.js';

const MAX_CACHED_FILES = 100;

/** A page with nothing but `onclick` and the like is recorded without a browser. */
export const mayRunScripts = ({ viewports }: Recording, page: Body): boolean =>
  viewports.length > 0 || /[\s"'/]on[a-z]{3,}\s*=|javascript:/i.test(decodePage(page));

/** The scripts, styles and data that a page loads: all but its images and fonts. */
export function listCodeFiles({ files }: Recording): ContentRecord[] {
  return Object.entries(files).flatMap(([name, file]) =>
    'hash' in file && !/^(?:image|font)/.test(roleByExtension(name) ?? file.type) ? [file] : [],
  );
}

export const splitCodeWords = (text: string): string[] => text.match(/[\p{L}\p{N}_-]+/gu) ?? [];

/** Tells whether a page's scripts or styles hold a word, such as a class name. */
export class CodeWords {
  private readonly byFile = new LruCache<Set<string>>(MAX_CACHED_FILES);

  constructor(private readonly store: ContentStore) {}

  createTest(recording: Recording): (word: string) => boolean {
    const read = (file: ContentRecord): string => decodePage(loadContent(this.store, file));
    const inline = read(recording.page).match(/<(script|style)\b[\s\S]*?<\/\1|\son[a-z]+\s*=\s*(?:"[^"]*"|'[^']*')/gi);
    const sets = [
      new Set(splitCodeWords(inline?.join() ?? '')),
      ...listCodeFiles(recording).map((file) => this.byFile.get(file.hash, () => new Set(splitCodeWords(read(file))))),
    ];
    return (word) => sets.some((words) => words.has(word));
  }
}
