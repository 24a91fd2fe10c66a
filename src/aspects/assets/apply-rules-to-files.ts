import { once } from '../../base/lazy-load.js';
import { bothSides, type Pair, SIDES, type SideName } from '../../base/sides.js';
import { decodeOrKeep } from '../../base/url-paths.js';
import { buildNormalForms, type NormalFormOptions } from '../../compare/sanitize-page-pair.js';
import { NO_RULES, type Rules, type Substitution } from '../../sanitize/rule-types.js';
import { matchesPath, selectRulesForPath } from '../../sanitize/rules-for-path.js';
import type { Body } from '../../site/decode-body.js';
import { parseMimeType } from '../../site/decode-body.js';
import type { Content, ContentRecord } from '../../site/page-and-failure-types.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import { decodeFile } from '../../subresources/decode-file-to-text.js';
import type { FileText } from '../aspect.js';
import { getBaseName } from './asset-list-format.js';

const isHtmlFile = ({ role, isFromBrowser }: AssetLink, { type }: ContentRecord): boolean =>
  role === 'data' && !!isFromBrowser && parseMimeType(type) === 'text/html';

/** Rules written for pages must not apply to files, where a pattern for hashes would mask a colour. */
function selectTextRules(rules: Rules, name: string, pagePath: string): Rules {
  const applies = ({ origin, path, selector }: Substitution): boolean =>
    origin === 'site-urls' || (!selector && !!path && matchesPath(path, name) && !matchesPath(path, pagePath));
  return { ...NO_RULES, substitutions: rules.substitutions.filter(applies) };
}

/** How rules apply to two versions of a file. HTML, such as a frame or a fragment, gets the rules of a page at its path. */
export function prepareTexts(
  pagePath: string,
  links: Pair<AssetLink>,
  files: Pair<ContentRecord>,
  load: (side: SideName) => Content,
): Pair<FileText> {
  const isHtml = SIDES.every((side) => isHtmlFile(links[side], files[side]));
  return bothSides((side): FileText => {
    const [{ name }, { hash }] = [links[side], files[side]];
    if (isHtml) {
      // A fragment has none of the parts that a selector picks from a page, and would come out empty.
      const selectRules = (rules: Rules): Rules => ({ ...selectRulesForPath(rules, name), selector: [], regions: [] });
      return { hash, kind: 'html', read: () => load(side), selectRules };
    }
    // The text is decoded once more, which must not take a second byte-order mark from it.
    const read = (): Body => ({
      body: Buffer.from(`\ufeff${decodeFile(load(side))}`),
      type: 'text/plain; charset=utf-8',
    });
    return { hash, kind: 'text', read, selectRules: (rules) => selectTextRules(rules, name, pagePath) };
  });
}

/** Applies a project's sanitization rules to the files of one page. */
export class FileRules {
  constructor(
    private readonly path: string,
    private readonly pages: Pair<Body>,
    private readonly rules: Pair<Rules>,
    private readonly options: NormalFormOptions,
  ) {}

  /** Both files as they are compared. */
  readTexts(links: Pair<AssetLink>, files: Pair<Content>): Pair<string> {
    const texts = prepareTexts(this.path, links, files, (side) => files[side]);
    const bodies = bothSides((side) => texts[side].read());
    const rules = bothSides((side) => texts[side].selectRules(this.rules[side]));
    return buildNormalForms(bodies, rules, texts.after.kind, this.options);
  }

  /** Equal for two files to which `readTexts` applies the same rules. */
  identify(links: Pair<AssetLink>, file: ContentRecord): unknown {
    if (isHtmlFile(links.after, file)) return SIDES.map((side) => links[side].name);
    const rules = bothSides((side) => selectTextRules(this.rules[side], links[side].name, this.path));
    return SIDES.map((side) => rules[side].substitutions.map(({ place }) => place));
  }

  /** Whether the image lies in a part of the page that the rules leave out, such as a rotating banner. */
  removesImage(links: Partial<Pair<AssetLink>>): boolean {
    const forms = this.forms();
    return (
      !!forms &&
      SIDES.every((side) => {
        const name = links[side] && getBaseName(links[side].name);
        const has = (form: string): boolean => !!name && (form.includes(name) || form.includes(decodeOrKeep(name)));
        return name === undefined || (has(forms.whole[side]) && !has(forms.kept[side]));
      })
    );
  }

  private readonly forms = once(() => {
    const removing = bothSides((side): Rules => {
      const { selector, regions, transforms } = selectRulesForPath(this.rules[side], this.path);
      const removals = transforms.filter(({ type }) => type === 'remove' || type === 'empty' || type === 'replace');
      return { ...NO_RULES, selector, regions, transforms: removals };
    });
    if (SIDES.every((side) => Object.values(removing[side]).every(({ length }) => length === 0))) return false;
    const { ruleMs } = this.options;
    const formsBy = (rules: Pair<Rules>): Pair<string> => buildNormalForms(this.pages, rules, 'html', { ruleMs });
    return { whole: formsBy(bothSides(() => NO_RULES)), kept: formsBy(removing) };
  });
}
