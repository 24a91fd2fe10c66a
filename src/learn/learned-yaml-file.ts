import fs from 'node:fs';
import type { Listener } from '../base/events.js';
import { replaceFile } from '../base/files.js';
import { CONFIG_VERSION, type Layer, readLayers } from '../config/read-config-files.js';
import { readYaml } from '../config/read-yaml.js';
import { configSchema } from '../config/schema.js';
import { validate } from '../config/schema-building-blocks.js';
import type { LearnedRule } from './learned-rule-types-and-helpers.js';
import { appendRules, chooseSection, formatYaml } from './writing/format-rules-as-yaml.js';

const HEADER = `# Rules for what this site changes by itself from one request to the next, written by "sitediff learn".
# "sitediff diff" applies them. Edit or delete any: another "sitediff learn" only adds to them.
`;

/** `learned.yaml`: the rules that it has, and those that are being added. */
export class LearnedFile {
  added: LearnedRule[] = [];
  /** How many of the added rules are final, such as those for pages while files are being learned. */
  private finalCount = 0;
  private readonly layers: Layer[];
  private readonly written: Record<string, unknown>;

  constructor(
    readonly file: string,
    startsAnew: boolean,
    emit: Listener,
  ) {
    const isKept = !startsAnew && fs.existsSync(file);
    this.layers = isKept ? readLayers(file, 'learned', emit) : [];
    this.written = isKept ? (readYaml(file, () => {}) as Record<string, unknown>) : {};
  }

  /** The file's config layers, then one named `new` for the added rules. */
  get allLayers(): Layer[] {
    return [
      ...this.layers,
      { name: 'new', origin: 'learned', data: validate(configSchema, appendRules({}, this.added), this.file) },
    ];
  }

  /** Drops the added rules that are not final. */
  startOver(): void {
    this.added = this.added.slice(0, this.finalCount);
  }

  /** Makes final the added rules that `places` names, as in `new: sanitization[0]`. The others matched nothing, and go. */
  keepMatched(places: ReadonlySet<string>): void {
    const counts = { dom_transform: 0, sanitization: 0 };
    this.added = this.added.filter((rule, index) => {
      const key = chooseSection(rule);
      return places.has(`new: ${key}[${counts[key]++}]`) || index < this.finalCount;
    });
    this.finalCount = this.added.length;
  }

  save(): void {
    if (this.layers.length > 0 && this.added.length === 0) return;
    const transformsFirst = this.added.toSorted((a, b) => Number('type' in b) - Number('type' in a));
    const data = {
      ...appendRules({ version: CONFIG_VERSION, ...this.written }, transformsFirst),
      version: CONFIG_VERSION,
    };
    replaceFile(this.file, HEADER + formatYaml(data, 'file'));
  }
}
