import { Recent } from '../../base/recent.js';
import { bothSides, type Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import type { Content, ContentRecord } from '../../site/page.js';
import type { Role } from '../../subresources/reference.js';
import { isText } from './diffs/file-edits.js';
import { bytesAsText, wordsOf } from './renames/apply-renames.js';
import { namesInScript, namesInStyle } from './renames/declared-names.js';
import { type Candidate, candidatesIn } from './renames/find-renames.js';

const FILES_REMEMBERED = 4000;

/** The files of a run, and what has been worked out about them, as most are loaded by many pages. */
export class FileShelf {
  private readonly kinds = new Recent<boolean>(FILES_REMEMBERED);
  private readonly words = new Recent<Set<string>>(FILES_REMEMBERED);
  private readonly names = new Recent<Set<string>>(FILES_REMEMBERED);
  private readonly candidates = new Recent<Candidate[]>(FILES_REMEMBERED);
  private readonly similarities = new Recent<number>(10 * FILES_REMEMBERED);
  readonly edits = new Recent<Edit[]>(FILES_REMEMBERED);

  constructor(readonly load: (record: ContentRecord) => Content) {}

  isText(role: Role, file: ContentRecord): boolean {
    return this.kinds.get(`${role} ${file.hash} ${file.type}`, () => isText(role, this.load(file)));
  }

  wordsIn(file: ContentRecord): Set<string> {
    return this.words.get(file.hash, () => detached(wordsOf(this.textOf(file))));
  }

  namesIn(file: ContentRecord, role: Role): Set<string> {
    const find = role === 'stylesheet' ? namesInStyle : namesInScript;
    return this.names.get(`${role} ${file.hash}`, () => detached(find(this.textOf(file))));
  }

  candidatesIn(files: Pair<ContentRecord>): Candidate[] {
    return this.candidates.get(files.before.hash + files.after.hash, () =>
      structuredClone(candidatesIn(bothSides((side) => wordsOf(this.textOf(files[side]))))),
    );
  }

  /** The share of their words that both have. */
  similarityOf({ before, after }: Pair<ContentRecord>): number {
    return this.similarities.get(before.hash + after.hash, () => {
      const [fewer, more] = [this.wordsIn(before), this.wordsIn(after)].sort((a, b) => a.size - b.size);
      const shared = [...fewer].filter((word) => more.has(word)).length;
      return shared / (fewer.size + more.size - shared || 1);
    });
  }

  private textOf(file: ContentRecord): string {
    return bytesAsText(this.load(file).body);
  }
}

/** The copy lets go of the file's text, which each slice of it would keep in memory. */
const detached = (words: string[]): Set<string> => structuredClone(new Set(words));
