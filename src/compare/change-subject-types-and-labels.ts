// What a change is about, as data. Groups and rules read these fields; only reports read `describeSubject`.

/** An element as a selector names it: `selector` is `div#top.wide` where `tag` is `div`. */
export interface ElementName {
  tag: string;
  selector: string;
}

export type ResponsePart = 'status' | 'redirect' | 'canonical-url' | 'meta-robots' | 'unknown-path' | 'relative-link';

/** What a visitor can no longer do. These names go into ids. */
export type DamageKind =
  | 'contrast'
  | 'transparent'
  | 'no-size'
  | 'clipped'
  | 'off-page'
  | 'overlap'
  | 'covered'
  | 'control-covered'
  | 'control-out-of-reach'
  | 'no-clicks'
  | 'sideways'
  | 'no-scrolling'
  | 'blank';

/** How pressing a control differs on the after side. These names go into ids. */
export type ControlOutcome = 'dead' | 'throws' | 'hangs' | 'unreadable' | 'gone' | 'new' | 'differs' | 'looks';

/** `results.json` stores subjects, so their keys and types keep their spelling. */
export type ChangeSubject =
  | { type: 'page' }
  /** Stands for all the edits of a page past `LIMITS.changesPerPage`. */
  | { type: 'rest-of-page' }
  /** The part of the page that a `selector` or `regions` rule leaves out. */
  | { type: 'unselected-part' }
  | ({ type: 'element' } & ElementName)
  /** A tag that was added or removed around content that stays. The name is that of its parent. */
  | ({ type: 'wrapper' } & ElementName)
  /** `field` is the element's `name` or `property`, which says what its `content` or `value` is for. */
  | { type: 'attribute'; tag: string; attribute: string; field?: string }
  | { type: 'attribute-order'; tag: string }
  | { type: 'file'; name: string }
  /** `atRules` enclose the rule, as `@media print` does. With no property, the subject is the whole rule. */
  | { type: 'css-rule'; atRules: string[]; selector: string; property?: string }
  /** `path` is a JSONPath, such as `$.items[2].price`. */
  | { type: 'json-value'; path: string }
  | { type: 'header'; name: string }
  | { type: 'response'; part: ResponsePart }
  /** With no section, the subject is what robots.txt says about the page that has the change. */
  | { type: 'robots-txt'; section?: string }
  /** `source` is what names the wrong host: `link`, `canonical` or `sitemap`. */
  | { type: 'leaked-url'; source: string }
  /** With no selector, the subject is the drawn page as a whole. */
  | { type: 'drawn-element'; selector?: string }
  /** With no properties, the subject is all the styles that other classes bring. */
  | { type: 'computed-style'; selector: string; properties: string[] }
  /** `element` is the one that is harmed and `culprit` the one that does the harm, each as in `div#top.wide`. */
  | { type: 'damage'; damage: DamageKind; element?: string; words?: string; culprit?: string }
  /** `label` is what a visitor reads on the control, or else its selector. `selector` is as in `button#buy.wide`. */
  | { type: 'control'; label: string; selector?: string; outcome?: ControlOutcome }
  /** `step` is as in `step 2 (click #send)`. `isBroken` if a visitor is worse off. */
  | { type: 'journey-step'; journey: string; step: string; isBroken: boolean }
  /** Where a script or a refresh tag sends the visitor. */
  | { type: 'client-redirect' };

export const PAGE: ChangeSubject = { type: 'page' };

const RESPONSE_PARTS: Record<ResponsePart, string> = {
  status: 'status',
  redirect: 'redirect',
  'canonical-url': 'canonical URL',
  'meta-robots': 'meta robots',
  'unknown-path': 'an unknown path',
  'relative-link': 'a relative link',
};

/** The element of an attribute, such as `meta[name="description"]`. */
export const describeAttributeOwner = ({ tag, field }: { tag: string; field?: string }): string =>
  field === undefined ? tag : `${tag}[name="${field}"]`;

/** The subject in words, as `where` in a report. No id and no group depends on this text. */
export function describeSubject(subject: ChangeSubject): string {
  switch (subject.type) {
    case 'page':
      return '';
    case 'rest-of-page':
      return 'the rest of the page';
    case 'unselected-part':
      return 'outside the compared part';
    case 'element':
      return subject.selector;
    case 'wrapper':
      return `${subject.selector}, as a wrapper`;
    case 'attribute':
      return `${describeAttributeOwner(subject)}[${subject.attribute}]`;
    case 'attribute-order':
      return `${subject.tag}, order of attributes`;
    case 'file':
    case 'header':
      return subject.name;
    case 'css-rule':
      return [[...subject.atRules, subject.selector].join(' › '), subject.property].filter(Boolean).join(': ');
    case 'json-value':
      return subject.path;
    case 'response':
      return RESPONSE_PARTS[subject.part];
    case 'robots-txt':
      return `robots.txt, ${subject.section ?? 'this page'}`;
    case 'leaked-url':
      return subject.source;
    case 'drawn-element':
      return subject.selector ?? 'the page';
    case 'computed-style':
      return `${subject.selector}: ${subject.properties.join(', ') || 'style'}`;
    case 'damage':
      return [subject.element ?? 'the page', subject.words && `"${subject.words}"`].filter(Boolean).join(' ');
    case 'control':
      return [subject.selector, subject.label !== subject.selector && `"${subject.label}"`].filter(Boolean).join(' ');
    case 'journey-step':
      return `journey "${subject.journey}", ${subject.step}`;
    case 'client-redirect':
      return 'the page: redirect';
  }
}

/** `path` is a rule's selector after the at-rules around it, as in `@media print › .menu`. */
export function cssRuleSubject(path: string, property?: string): ChangeSubject {
  if (!path && !property) return PAGE;
  const steps = path.split(' › ');
  const depth = steps.findIndex((step, index) => !step.startsWith('@') || index === steps.length - 1);
  const selector = steps.slice(depth).join(' › ');
  return { type: 'css-rule', atRules: steps.slice(0, depth), selector, ...(property && { property }) };
}

/** Whether the subject is one of these attributes, on one of these tags if any are named. */
export function isAttribute(subject: ChangeSubject, attributes: string[], tags?: string[]): boolean {
  return (
    subject.type === 'attribute' && attributes.includes(subject.attribute) && (tags?.includes(subject.tag) ?? true)
  );
}
