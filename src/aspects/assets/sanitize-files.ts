import { once } from '../../base/lazy-load.js';
import { bothSides, type Pair, SIDES } from '../../base/sides.js';
import { decodeOrKeep } from '../../base/url-paths.js';
import { buildNormalForms, type NormalFormOptions } from '../../compare/build-normal-forms.js';
import { NO_RULES, type Rules, type Substitution } from '../../sanitize/rule-types.js';
import { matchesPath, selectRulesForPath } from '../../sanitize/rules-for-path.js';
import type { Body } from '../../site/decode-body.js';
import { parseMimeType } from '../../site/decode-body.js';
import type { Content, ContentRecord } from '../../site/fetched-page.js';
import { decodeFile } from '../../subresources/decode-file.js';
import type { AssetLink } from '../../subresources/reference.js';
import { getBaseName } from './asset-list.js';

const isHtmlFile = ({ role, isFromBrowser }: AssetLink, { type }: ContentRecord): boolean =>
  role === 'data' && !!isFromBrowser && parseMimeType(type) === 'text/html';

/** Applies a project's sanitization rules to the files of one page. */
export class FileRules {
  constructor(
    private readonly path: string,
    private readonly pages: Pair<Body>,
    private readonly rules: Pair<Rules>,
    private readonly options: NormalFormOptions,
  ) {}

  /** Rules written for pages must not apply to files, where a pattern for hashes would mask a colour. */
  selectRules(links: Pair<AssetLink>): Pair<Rules> {
    return bothSides((side) => {
      const applies = ({ origin, path, selector }: Substitution): boolean =>
        origin === 'site-urls' ||
        (!selector && !!path && matchesPath(path, links[side].name) && !matchesPath(path, this.path));
      return { ...NO_RULES, substitutions: this.rules[side].substitutions.filter(applies) };
    });
  }

  applyRules(files: Pair<Content>, rules: Pair<Rules>): Pair<string> {
    const decoded = bothSides((side) => ({
      body: Buffer.from(decodeFile(files[side])),
      type: 'text/plain; charset=utf-8',
    }));
    return buildNormalForms(decoded, rules, 'text', this.options);
  }

  /** Both files as they are compared. HTML, such as a frame or a fetched fragment, gets the rules of a page at its path. */
  readTexts(links: Pair<AssetLink>, files: Pair<Content>): Pair<string> {
    if (!SIDES.every((side) => isHtmlFile(links[side], files[side])))
      return this.applyRules(files, this.selectRules(links));
    // A fragment has none of the parts that a selector picks from a page, and would come out empty.
    const rules = bothSides((side) => ({
      ...selectRulesForPath(this.rules[side], links[side].name),
      selector: [],
      regions: [],
    }));
    return buildNormalForms(files, rules, 'html', this.options);
  }

  /** Equal for two files to which `readTexts` applies the same rules. */
  identify(links: Pair<AssetLink>, file: ContentRecord): unknown {
    if (isHtmlFile(links.after, file)) return SIDES.map((side) => links[side].name);
    const rules = this.selectRules(links);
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
