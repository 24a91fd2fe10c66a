import { createHash } from 'node:crypto';
import { LruCache } from '../../base/lru-cache.js';
import { bothSides, type Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import type { SheetIndex } from '../../css/index-stylesheet.js';
import type { Content, ContentRecord } from '../../site/page-and-failure-types.js';
import type { AssetRole } from '../../subresources/asset-reference-types.js';
import { isText } from './diffs/diff-file-by-type.js';
import { findRenameCandidates, type RenameCandidate } from './renames/find-rename-candidates.js';
import { type NameUse, selectDefinitions, selectNewUses } from './renames/name-usage-types-and-helpers.js';
import { bytesAsText, extractWords, findUsesInFile } from './renames/restore-old-generated-names.js';
import type { ScriptWords } from './styles/read-script-words.js';

const MAX_CACHED_FILES = 4000;
const MAX_CACHED_INDEXES = 200;

/** Caches what is computed from a run's files, as most are loaded by many pages. */
export class FileCache {
  private readonly kinds = new LruCache<boolean>(MAX_CACHED_FILES);
  private readonly words = new LruCache<Set<string>>(MAX_CACHED_FILES);
  private readonly names = new LruCache<Set<string>>(MAX_CACHED_FILES);
  private readonly uses = new LruCache<NameUse[]>(MAX_CACHED_FILES);
  private readonly md5s = new LruCache<string>(MAX_CACHED_FILES);
  private readonly candidates = new LruCache<RenameCandidate[]>(MAX_CACHED_FILES);
  private readonly similarities = new LruCache<number>(10 * MAX_CACHED_FILES);
  readonly moduleNumbers = new LruCache<Set<unknown>>(MAX_CACHED_FILES);
  readonly renumberings = new LruCache<Pair<number>[]>(MAX_CACHED_FILES);
  readonly digests = new LruCache<string>(MAX_CACHED_FILES);
  readonly edits = new LruCache<Edit[]>(MAX_CACHED_FILES);
  readonly sheetIndexes = new LruCache<SheetIndex>(MAX_CACHED_INDEXES);
  readonly inlineSheetIndexes = new LruCache<SheetIndex>(MAX_CACHED_INDEXES);
  readonly scriptWords = new LruCache<ScriptWords>(MAX_CACHED_FILES);

  constructor(readonly load: (record: ContentRecord) => Content) {}

  isText(role: AssetRole, file: ContentRecord): boolean {
    return this.kinds.get(`${role} ${file.hash} ${file.type}`, () => isText(role, this.load(file)));
  }

  getWords(file: ContentRecord): Set<string> {
    return this.words.get(file.hash, () => toDetachedSet(extractWords(this.readText(file))));
  }

  /** The names that a stylesheet defines, as keys of uses. */
  getDefinitions(file: ContentRecord): Set<string> {
    return this.names.get(file.hash, () =>
      toDetachedSet(selectDefinitions(findUsesInFile(this.readText(file), 'stylesheet'))),
    );
  }

  /** The uses in the after file that hold a word which the before file lacks. */
  getNewUses({ before, after }: Pair<ContentRecord>, role: AssetRole): NameUse[] {
    return this.uses.get(`${role} ${before.hash} ${after.hash}`, () =>
      structuredClone(selectNewUses(findUsesInFile(this.readText(after), role), this.getWords(before))),
    );
  }

  getMd5(file: ContentRecord): string {
    return this.md5s.get(file.hash, () => createHash('md5').update(this.load(file).body).digest('hex'));
  }

  getRenameCandidates(files: Pair<ContentRecord>): RenameCandidate[] {
    return this.candidates.get(files.before.hash + files.after.hash, () =>
      structuredClone(findRenameCandidates(bothSides((side) => extractWords(this.readText(files[side]))))),
    );
  }

  /** The share of words that the two files have in common, from 0 to 1. */
  measureSimilarity({ before, after }: Pair<ContentRecord>): number {
    return this.similarities.get(before.hash + after.hash, () => {
      const [fewer, more] = [this.getWords(before), this.getWords(after)].sort((a, b) => a.size - b.size);
      const shared = [...fewer].filter((word) => more.has(word)).length;
      return shared / (fewer.size + more.size - shared || 1);
    });
  }

  private readText(file: ContentRecord): string {
    return bytesAsText(this.load(file).body);
  }
}

/** Cloned, because each slice would keep the whole file's text in memory. */
const toDetachedSet = (words: string[]): Set<string> => structuredClone(new Set(words));
