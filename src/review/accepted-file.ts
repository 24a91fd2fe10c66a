import { dump } from 'js-yaml';
import * as z from 'zod';
import type { Listener } from '../base/events.js';
import { checkVersion, readIfPresent, replaceFile } from '../base/files.js';
import { isRecord, list, number, section, text, tidyKeys, validate } from '../config/fields.js';
import { decodeSavedText } from '../config/read-text.js';
import { parseYaml } from '../config/yaml.js';

const VERSION = 1;

const HEADER = `# Changes that are meant. A page passes when all of its changes are listed here.
# Only the id counts; the rest is for the reader. "sitediff accept --undo ID" takes one out.
version: ${VERSION}
accepted:
`;

export interface AcceptedEntry {
  id: string;
  reason?: string;
  [detail: string]: unknown;
}

const id = text.refine((value) => /^[0-9a-f]{12}$/.test(value), {
  error: 'must be the 12 characters that the report shows',
});

const entry = z.preprocess(
  (value) => (typeof value === 'string' ? { id: value } : tidyKeys(value)),
  z.looseObject({ id, reason: text.optional() }),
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

  /** Each id with its reason. */
  get reasons(): [string, string][] {
    return this.entries.map(({ id, reason }) => [id, reason ?? '']);
  }

  add(entry: AcceptedEntry): void {
    this.edit(`${this.text.trimEnd()}\n${toYaml(entry)}`, [...this.entries, entry]);
  }

  remove(id: string): void {
    const block = new RegExp(`^( *)- id: ['"]?${id}['"]?.*(?:\\n\\1 .*|\\n(?=\\n*\\1 ))*\\n?`, 'gm');
    this.edit(
      this.text.replace(block, ''),
      this.entries.filter((entry) => entry.id !== id),
    );
  }

  save(): void {
    // A file that was laid out in another way cannot be edited line by line, and is written anew.
    const ids = (entries: AcceptedEntry[]): string => entries.map((entry) => entry.id).join();
    let isSound = false;
    try {
      isSound = ids(this.parse(this.text)) === ids(this.entries);
    } catch {
      // The same: written anew.
    }
    replaceFile(this.file, isSound ? this.text : HEADER + this.entries.map(toYaml).join(''));
  }

  private edit(text: string, entries: AcceptedEntry[]): void {
    this.text = text;
    this.entries = entries;
  }

  private parse(source: string): AcceptedEntry[] {
    const written = parseYaml(source, this.file, this.emit);
    if (isRecord(written)) checkVersion(this.file, written.version, VERSION);
    return validate(schema, written, this.file).accepted ?? [];
  }
}

function toYaml(entry: AcceptedEntry): string {
  return dump([entry], { lineWidth: -1, skipInvalid: true }).replace(/^(?=.)/gm, '  ');
}
