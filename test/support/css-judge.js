// Plants edits in a stylesheet, and asks Chromium whether two stylesheets are the same.

const INSERTS = [
  ...[
    ' ',
    ' ',
    '\n',
    '\t',
    '\f',
    '\r\n',
    '/**/',
    '/**/',
    ' /* a */ ',
    '\ufeff',
    '\u00a0',
    '\u2003',
    '\u2028',
    '\v',
    '\0',
  ],
  ...[';', ';', '{', '}', '{}', 'a{}', '(', ')', '[', ']', '"', "'", '\\', '\\\n', '\\9', '/*', '<!--', '-->', '//'],
  ...[
    '*',
    '_',
    ':',
    ',',
    '+',
    '-',
    '.',
    '0',
    '!',
    '!important',
    '&',
    '@charset "utf-8";',
    '@media print{}',
    '@layer{}',
  ],
];

const escapeFirst = (text) => `\\${text.charCodeAt(0).toString(16)} ${text.slice(1)}`;

/** Each row is a pattern, and what one of its matches may become. */
const REWRITES = [
  [/\s+/g, ['', ' ', '\n\n', '/**/', '\u00a0', '\ufeff']],
  [/[{}();:,>+~=[\]/*!]/g, ['', ' $&', '$& ', '$&$&', '/**/$&', '$&/**/', escapeFirst]],
  [/[a-z][\w-]*/gi, [(word) => word.toUpperCase(), escapeFirst, '"$&"', (word) => word.replace('k', '\u212a')]],
  [/(?<![\w.#-])0(?![\w.%])/g, ['0px', '0em', '0%', '0.0', '-0', '+0', '0s', '00', '0PX', '0e0']],
  [/(?<![\w.#])\d*\.?\d+/g, ['$&0', '0$&', '$&.0', '+$&', '$&e0', '$&1', (number) => number.replace(/^0/, '')]],
  [/#[\da-f]{3,8}\b/g, ['$&f', '$&ff', 'white', 'black', '#ffffff', 'rgb(255,255,255)', 'rgb(0 0 0/100%)', 'RED']],
  [/transparent/g, ['#0000', 'rgba(0,0,0,0)', 'rgba(0,0,0,.001)', 'rgba(0,0,0,.003)', 'rgb(0,0 0,0)', '#fff0']],
  [/!important/g, ['! important', '!IMPORTANT', '!/**/important', '!\\69mportant', '!important!important', '!ie']],
  [/::?(?=[a-z])/g, [':', '::', ':::', '*$&']],
  [/"[^"]*"/g, [(text) => text.slice(1, -1), (text) => `'${text.slice(1, -1)}'`, (text) => text.slice(0, -1)]],
  [/(?<=(?:margin|padding|radius|width): ?)[^;}!]+/g, ['$& $&', '$& $& $&', '$& $& $& $&', '$& 0']],
  [/[^{},]+,[^{},]+(?=\{)/g, [(list) => list.split(',').reverse().join()]],
  [/;/g, ['}a{', ';;', '}']],
];

export function plantCssEdit(css, { below, pick }) {
  const [pattern, replacements] = pick(REWRITES);
  const matches = [...css.matchAll(pattern)];
  if (matches.length === 0 || below(3) === 0) {
    const boundaries = [...css.matchAll(/\b|[^\w-]|$/g)];
    const at = below(5) === 0 ? below(css.length + 1) : pick(boundaries).index;
    return css.slice(0, at) + pick(INSERTS) + css.slice(at);
  }
  const { 0: text, index } = pick(matches);
  return css.slice(0, index) + text.replace(/.+/s, pick(replacements)) + css.slice(index + text.length);
}

/** For a formatted stylesheet, in which a top-level rule ends with a brace on a line of its own. */
export const splitTopLevelRules = (css) => css.split(/(?<=^\}\n)/m);

/**
 * Runs in the page. For each pair of stylesheets, whether Chromium's parser keeps the same rules and values. It keeps
 * the text of custom properties and of values with `var()`, so those are judged by what they compute to.
 */
export function judgeInChromium({ pairs, variables = '' }) {
  const USES = [
    ...['color', 'background', 'margin', 'border', 'box-shadow', 'font', 'font-family', 'content', 'transition'],
    ...['z-index', 'opacity', 'line-height', 'flex', 'transform', 'filter', 'animation-name', 'text-align'],
  ]
    .map((property) => [property, 'var(--probe)'])
    .concat([
      ['width', 'calc(1px + var(--probe))'],
      ['color', 'rgba(var(--probe), 0.5)'],
    ]);
  document.body.innerHTML = '<div><p></p></div>';
  const [parent, probe] = document.querySelectorAll('div, p');
  parent.style.cssText = variables;

  const compute = (cssText, names) => {
    probe.style.cssText = `border-style: solid; outline-style: solid; ${cssText}`;
    const computed = getComputedStyle(probe);
    return names.map((name) => computed.getPropertyValue(name)).join('|');
  };
  const computeValue = (style, name) => {
    const value = style.getPropertyValue(name);
    if (name.startsWith('--'))
      return USES.map(([property, use]) => compute(`${property}: ${use}; --probe: ${value}`, [property])).join();
    if (!value || /(?:var|attr)\(|\\/i.test(value)) return compute(style.cssText, [name]);
    // Chromium keeps a colour's name and a zero's unit.
    return value
      .replace(/(?<![\w.#-])0(?:px|r?em|pt)?(?![\w.%])/g, '0')
      .replace(/(?<![\w-])[a-z]+(?![\w(-])/g, (word) =>
        word !== 'currentcolor' && /color|shadow|image|fill|stroke/.test(name) && CSS.supports('color', word)
          ? `${compute(`color: ${word}`, ['color'])}${CSS.supports('top', word) ? word : ''}`
          : word,
      );
  };
  const haveSameStyle = (a, b) =>
    a.cssText === b.cssText ||
    ([...a].join() === [...b].join() &&
      [...a].every(
        (name) =>
          a.getPropertyPriority(name) === b.getPropertyPriority(name) &&
          ((a.getPropertyValue(name) && a.getPropertyValue(name) === b.getPropertyValue(name)) ||
            computeValue(a, name) === computeValue(b, name)),
      ));

  const flatten = (rules, path) =>
    [...rules].flatMap((rule) => {
      const list = (rule.selectorText ?? rule.keyText)?.split(/, (?![^(]*\))/);
      // Chromium keeps the text of a condition that it does not understand, and that of `@supports`.
      const condition =
        rule instanceof CSSSupportsRule
          ? `@supports ${CSS.supports(rule.conditionText)}`
          : rule instanceof CSSMediaRule &&
            `@media ${matchMedia(rule.conditionText).matches} ${rule.conditionText.replace(/\/\*.*?\*\/|[ \t\r\n\f]/g, '')}`;
      const head = list?.sort().join() ?? (condition || (rule.cssRules ? rule.cssText.split('{')[0] : rule.cssText));
      const isNested = rule.constructor.name === 'CSSNestedDeclarations';
      const own = { path: isNested ? path : `${path} › ${head}`, style: rule.style };
      const counts = rule.style ? rule.style.length > 0 : !condition;
      return [...(counts ? [own] : []), ...flatten(rule.cssRules ?? [], own.path)];
    });
  const parse = (css) => {
    const element = document.createElement('style');
    element.media = 'not all';
    element.textContent = css;
    document.head.append(element);
    const rules = flatten(element.sheet.cssRules, '');
    element.remove();
    // Neighbours with one selector act as one rule.
    const merged = [];
    for (const rule of rules) {
      const last = merged.at(-1);
      if (rule.style && last?.style && last.path === rule.path && !rule.path.includes('keyframes')) {
        const { style } = document.createElement('p');
        style.cssText = last.style.cssText + rule.style.cssText;
        last.style = style;
      } else merged.push(rule);
    }
    return merged;
  };
  return pairs.map((pair) => {
    const [a, b] = pair.map(parse);
    return (
      a.length === b.length &&
      a.every(({ path, style }, at) => path === b[at].path && (!style || haveSameStyle(style, b[at].style)))
    );
  });
}
