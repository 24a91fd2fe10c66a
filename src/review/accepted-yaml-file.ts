import { dump } from 'js-yaml';
import * as z from 'zod';
import type { Listener } from '../base/events.js';
import { checkVersion, readIfPresent, replaceFile } from '../base/files.js';
import { pathKey } from '../base/url-paths.js';
import { decodeSavedText } from '../config/read-text-file.js';
import { parseYaml } from '../config/read-yaml.js';
import { isRecord, list, normalizeKeys, number, section, text, validate } from '../config/schema-building-blocks.js';
import { MEMBER_PATTERN, readMembers } from './accepted-group-line-format.js';
import type { AcceptedChange } from './match-accepted-changes.js';
import { type AcceptedScope, ANY_PAGE } from './where-accepted-changes-pass.js';

/** In version 1 no entry had a scope. Such an entry means the same in version 2, so only the number changes. */
const VERSION = 2;

const HOW_TO_READ = `# An entry passes only on the pages and in the places that its "only_on" or its "members" name.
# One with neither passes everywhere. The rest is for the reader.`;

const VERSION_1_COMMENT = '# Only the id counts; the rest is for the reader.';

const HEADER = `# Changes that are meant. A page passes when all of its changes are listed here.
${HOW_TO_READ} "sitediff accept --undo ID" takes one out.
version: ${VERSION}
accepted:
`;

export interface AcceptedEntry {
  id: string;
  reason?: string;
  only_on?: AcceptedScope;
  /** The changes of a group, with digests of their places. */
  members?: string;
  [detail: string]: unknown;
}

const id = text.refine((value) => /^[0-9a-f]{12}$/.test(value), {
  error: 'must be the 12 characters that the report shows',
});

const page = z
  .string()
  .refine((key) => key === ANY_PAGE || key.startsWith('/'))
  .transform((key) => (key === ANY_PAGE ? key : pathKey(key)));

const scope = z.record(page, list(text), { error: `must hold paths, or "${ANY_PAGE}", each with its list of places` });

const members = text.refine(
  (line) =>
    line
      .trim()
      .split(/\s+/)
      .every((member) => MEMBER_PATTERN.test(member)),
  {
    error: 'is damaged. Take the entry out, and accept its group again',
  },
);

const entry = z.preprocess(
  (value) => {
    if (!isRecord(value)) return { id: value };
    // With its last page deleted an entry passes nowhere, and must not pass everywhere.
    const isEmptied = value.only_on === null || value.members === null;
    return normalizeKeys(isEmptied ? { ...value, only_on: {} } : value);
  },
  z.looseObject({ id, reason: text.optional(), only_on: scope.optional(), members: members.optional() }),
);

const schema = section({ version: number(1).optional(), accepted: list(entry).optional() });

/** `accepted.yaml`, edited as text so that a person's comments in it stay. */
export class AcceptedFile {
  entries: AcceptedEntry[];
  private text: string;

  constructor(
    readonly file: string,
    private readonly emit: Listener,
  ) {
    const bytes = readIfPresent(file);
    const saved = bytes ? decodeSavedText(bytes, file, emit) : '';
    this.text = saved.trim() ? saved : HEADER;
    this.entries = this.parse(this.text);
  }

  get accepted(): AcceptedChange[] {
    return this.entries.flatMap(({ id, reason = '', only_on, members }): AcceptedChange[] => {
      if (members)
        return Array.from(readMembers(members), ([change, digests]) => [change, reason, digests ?? null, id]);
      return [only_on ? [id, reason, only_on] : [id, reason]];
    });
  }

  add(entries: AcceptedEntry[]): void {
    this.edit(`${this.text.trimEnd()}\n${entries.map(toYaml).join('')}`, [...this.entries, ...entries]);
  }

  remove(id: string): void {
    const block = new RegExp(`^( *)- id: ['"]?${id}['"]?.*(?:\\n\\1 .*|\\n(?=\\n*\\1 ))*\\n?`, 'gm');
    this.edit(
      this.text.replace(block, ''),
      this.entries.filter((entry) => entry.id !== id),
    );
  }

  save(): void {
    // Editing as text can go wrong in a file with an unusual layout. Such a file is rewritten from its entries.
    const serializeScopes = (entries: AcceptedEntry[]): string =>
      JSON.stringify(entries.map(({ id, only_on, members }) => [id, only_on, members]));
    const edited = upgradeVersion(this.text);
    let isEditCorrect = false;
    try {
      isEditCorrect = serializeScopes(this.parse(edited)) === serializeScopes(this.entries);
    } catch {
      // The edited text does not parse, so the file is rewritten.
    }
    replaceFile(this.file, isEditCorrect ? edited : HEADER + this.entries.map(toYaml).join(''));
  }

  private edit(text: string, entries: AcceptedEntry[]): void {
    this.text = text;
    this.entries = entries;
  }

  private parse(source: string): AcceptedEntry[] {
    const parsed = parseYaml(source, this.file, this.emit);
    if (isRecord(parsed)) checkVersion(this.file, parsed.version, VERSION);
    return validate(schema, parsed, this.file).accepted ?? [];
  }
}

/**
 * Raises the file's version. A release that knows no scopes would pass every entry everywhere, so it must refuse the
 * file.
 */
function upgradeVersion(text: string): string {
  const line = /^(['"]?:?version['"]? *: *)['"]?\d+['"]?/m;
  const numbered = line.test(text)
    ? text.replace(line, `$1${VERSION}`)
    : text.replace(/^(?=['"]?:?accepted\b)|^(?![\s\S])/m, `version: ${VERSION}\n`);
  return numbered.replace(VERSION_1_COMMENT, HOW_TO_READ);
}

function toYaml(entry: AcceptedEntry): string {
  return dump([entry], { lineWidth: -1, noRefs: true, skipInvalid: true }).replace(/^(?=.)/gm, '  ');
}
