import { canonicalizeSelectorList } from './canonical-selector.js';
import { canonicalizeTokens } from './canonical-tokens.js';
import { canonicalizeOffsets, canonicalizePrelude, canonicalizeValue } from './canonical-value.js';
import { normalizeAtRule, normalizeSelector, normalizeValue, revealCharacters } from './format-css-for-report.js';
import { type BlockKind, parseBlock, type Statement } from './parse-tokens-into-statements.js';
import { type CssToken, isBlank, isDelim, joinTokens, toAsciiLowerCase, tokenizeCss } from './tokenize.js';

/** `value` is shown to the user, and `meaning`, the canonical form of it all, is compared. */
export type Declaration = [property: string, value: string, meaning: string, written: string];

/** A selector, a keyframe's offsets or the head of an at-rule. */
export interface RuleStep {
  selector: string;
  meaning: string;
  written: string;
  /** The at-rule's name, or `keyframe`. Absent for a selector. */
  atRule?: string;
}

/** Declarations that follow each other under one selector. A statement such as `@import` has none. */
export interface StyleRule {
  /** The selector after the at-rules and rules around it, such as `@media print › p`. */
  selector: string;
  /** The selector's canonical form, which is equal for selectors that select the same elements. */
  meaning: string;
  /** The selector as it is in the file. */
  written: string;
  /** The steps that `selector` is made of, the outermost first. */
  path: RuleStep[];
  declarations: Declaration[];
}

type RuleContext = Omit<StyleRule, 'declarations'>;
type StatementOf<Type> = Extract<Statement, { type: Type }>;

export const STRAY = 'stray text';
/** These only pass on their rules under a condition, so empty ones do nothing and two in a row can be one. */
const CONDITIONAL_GROUP = /^(?:media|supports|container)$/;
const HOLDS_RULES = /^(?:media|supports|container|layer|starting-style|(?:-moz-)?document)$/;
const HOLDS_DESCRIPTORS = /^(?:font-.*|page|property|counter-style|position-try|view-transition)$/;
const STYLE_QUERY = /style\([^{;]*/gi;

/** A stylesheet as a flat list, in its order, less its formatting, comments and empty rules. */
export function parseStyleRules(css: string): StyleRule[] {
  return new RuleList(css).rules;
}

class RuleList {
  readonly rules: StyleRule[] = [];
  /** The rule that a further declaration under the same selector joins. */
  private open?: StyleRule;
  private readonly styleQueries: string;
  private hasNamespace = false;

  constructor(css: string) {
    this.styleQueries = css.match(STYLE_QUERY)?.join() ?? '';
    this.addBlock(tokenizeCss(css), 'stylesheet', { selector: '', meaning: '', written: '', path: [] });
  }

  private addBlock(tokens: CssToken[], kind: BlockKind, outer: RuleContext): void {
    const statements = [...parseBlock(tokens, kind)];
    const lastImport = statements.findLastIndex(
      (statement) => statement.type === 'at-rule' && /^(?:import|namespace)$/.test(statement.name),
    );
    for (const [index, statement] of statements.entries()) {
      // Even an empty rule makes a browser ignore the imports after it.
      const countsIfEmpty = index < lastImport || kind === 'declarations';
      const count = this.rules.length;
      if (statement.type === 'declaration') this.addDeclaration(statement, outer);
      else if (statement.type === 'stray') this.addStray(statement.tokens, outer);
      else {
        const context =
          statement.type === 'rule' ? this.addRule(statement, kind, outer) : this.addAtRule(statement, kind, outer);
        if (context && countsIfEmpty && this.rules.length === count) this.start(context);
      }
    }
  }

  private start(context: RuleContext): StyleRule {
    this.open = { ...context, declarations: [] };
    this.rules.push(this.open);
    return this.open;
  }

  private append(context: RuleContext, declaration: Declaration): void {
    (this.open?.meaning === context.meaning ? this.open : this.start(context)).declarations.push(declaration);
  }

  private addStray(tokens: CssToken[], context: RuleContext): void {
    const shown = revealCharacters(joinTokens(tokens.filter((token) => !isBlank(token))));
    this.append(context, [STRAY, shown, canonicalizeTokens(tokens), joinTokens(tokens)]);
  }

  private addDeclaration({ hack, name, value, isImportant }: StatementOf<'declaration'>, context: RuleContext): void {
    const isCustom = name.value.startsWith('--');
    const property = isCustom ? name.value : toAsciiLowerCase(name.value);
    const written = joinTokens(value);
    // A style query compares a custom property's text, in which `#fff` is not `#ffffff`.
    const isQueried = isCustom && this.styleQueries.includes(property);
    const meaning = isQueried ? JSON.stringify(written) : canonicalizeValue(value, property);
    const priority = isImportant ? ' !important' : '';
    // The hacks for old browsers, `*zoom` and `_height`, are shown apart from the property.
    const [, prefix, shown] = /^([*_]?)(.*)/s.exec(hack + (isCustom ? name.text : toAsciiLowerCase(name.text))) ?? [];
    if (prefix) this.append(context, [STRAY, prefix, `hack ${prefix}`, prefix]);
    this.append(context, [
      revealCharacters(shown),
      normalizeValue(written, shown) + priority,
      `${hack}${JSON.stringify(property)} ${meaning}${priority}`,
      written + priority,
    ]);
  }

  private addRule({ prelude, block }: StatementOf<'rule'>, kind: BlockKind, outer: RuleContext): RuleContext {
    // A stray brace or semicolon makes a browser drop the next rule. It is shown as an edit of its own.
    const strayLength = prelude.findIndex((token) => !isBlank(token) && !isDelim(token, ';}'));
    const stray = prelude.slice(0, Math.max(0, strayLength));
    const tokens = prelude.slice(stray.length);
    const written = joinTokens(tokens);
    const selector = normalizeSelector(written) || 'no selector';
    const isKeyframe = kind === 'keyframes';
    const start = tokens.findIndex(
      (token) => kind !== 'stylesheet' || !(isBlank(token) || token.type === 'html-comment-mark'),
    );
    const context = nestContext(outer, {
      selector: isKeyframe ? selector.replace(/\bfrom\b/, '0%').replace(/\bto\b/, '100%') : selector,
      meaning: isKeyframe
        ? canonicalizeOffsets(tokens)
        : canonicalizeSelectorList(tokens.slice(Math.max(0, start)), this.hasNamespace),
      written,
      ...(isKeyframe && { atRule: 'keyframe' }),
    });
    if (stray.length > 0) this.addStray(stray, outer);
    // A dropped rule must not join its neighbour, nor a keyframe, whose timing function is its own.
    if (stray.length > 0) this.start(context);
    this.addBlock(block, isKeyframe ? 'declarations' : 'mixed', context);
    if (stray.length > 0 || isKeyframe) this.open = undefined;
    return context;
  }

  private addAtRule(
    { name, prelude, block }: StatementOf<'at-rule'>,
    kind: BlockKind,
    outer: RuleContext,
  ): RuleContext | undefined {
    // `@charset` has done its work when the file was decoded.
    if (name === 'charset' && !block) return undefined;
    this.hasNamespace ||= name === 'namespace';
    const written = joinTokens(prelude);
    const context = nestContext(outer, {
      selector: normalizeAtRule(name, written),
      meaning: `@${JSON.stringify(name)} ${canonicalizePrelude(prelude, name)}${block ? '' : ';'}`,
      written: `@${name} ${written}`,
      atRule: name,
    });
    // Two `@font-face` rules in a row must not merge, and even an empty `@layer` sets the order of layers.
    if (!block || !CONDITIONAL_GROUP.test(name)) this.start(context);
    if (block) this.addBlock(block, chooseBlockKind(name, kind), context);
    return context;
  }
}

function chooseBlockKind(atRule: string, outer: BlockKind): BlockKind {
  if (/^(?:-[a-z]+-)?keyframes$/.test(atRule)) return 'keyframes';
  if (HOLDS_RULES.test(atRule)) return outer === 'mixed' ? 'mixed' : 'rules';
  return outer === 'declarations' || HOLDS_DESCRIPTORS.test(atRule) ? 'declarations' : 'mixed';
}

const nestContext = (outer: RuleContext, inner: RuleStep): RuleContext =>
  outer.selector
    ? {
        selector: `${outer.selector} › ${inner.selector}`,
        meaning: `${outer.meaning} › ${inner.meaning}`,
        written: `${outer.written} › ${inner.written}`,
        path: [...outer.path, inner],
      }
    : { selector: inner.selector, meaning: inner.meaning, written: inner.written, path: [inner] };
