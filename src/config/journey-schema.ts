import * as z from 'zod';
import { findSelectorProblem } from '../html/select.js';
import { isRecord, list, normalizeKeys, section, suggest, text } from './schema-building-blocks.js';
import { toJsonSchema, withJsonSchema } from './zod-to-json-schema.js';

const MODIFIERS = ['Shift', 'Control', 'Alt', 'Meta'];

/** Keys as `KeyboardEvent.key` names them, besides single characters. */
const NAMED_KEYS = [
  ...['Enter', 'Tab', 'Escape', 'Space', 'Backspace', 'Delete', 'Insert', 'Home', 'End', 'PageUp', 'PageDown'],
  ...['ArrowUp', 'ArrowDown', 'ArrowLeft', 'ArrowRight', ...MODIFIERS],
  ...Array.from({ length: 12 }, (_, index) => `F${index + 1}`),
];

/** A key, or one with modifiers, such as `Shift+Tab`. */
const key = text.superRefine((value, context) => {
  const parts = value.split(/(?<=.)\+(?=.)/);
  for (const [index, part] of parts.entries()) {
    const isLast = index === parts.length - 1;
    const known = isLast ? NAMED_KEYS : MODIFIERS;
    if (known.includes(part) || (isLast && /^[ -~]$/.test(part))) continue;
    context.addIssue(`"${part}" is not the name of a key; ${suggest(part, known)}`);
  }
});

/** What rules may use, but a browser does not know. */
const ONLY_IN_RULES =
  /:(?:i?contains|eq|nth|gt|lt|first|last|even|odd|parent|header|button|input|text|checkbox|radio|password|submit|reset|file|image|selected)(?![\w-])/;
/** What a browser knows, but stored HTML cannot have. */
const ONLY_IN_BROWSER =
  /:(?:focus(?:-visible|-within)?|(?:user-)?(?:in)?valid|(?:popover-)?open|modal|target|defined|placeholder-shown|indeterminate)(?![\w-])/g;

const selector = text.superRefine((value, context) => {
  const unknown = ONLY_IN_RULES.exec(value.replace(/\\.|"[^"]*"|'[^']*'/g, ''))?.[0];
  const problem = unknown
    ? `a browser does not know ${unknown}`
    : findSelectorProblem(value.replace(ONLY_IN_BROWSER, ':not(x)'));
  if (problem) context.addIssue(`"${value}" is not a valid selector: ${problem}`);
});

const FIELDS_ERROR = 'must hold "selector: text" lines, with the selector in quotes';

const fields = z.record(z.string(), text, { error: FIELDS_ERROR }).superRefine((value, context) => {
  if (Object.keys(value).length === 0) context.addIssue(FIELDS_ERROR);
  for (const name of Object.keys(value))
    for (const { message } of selector.safeParse(name).error?.issues ?? []) context.addIssue(message);
});

const ACTIONS = {
  click: selector.optional(),
  hover: selector.optional(),
  fill: fields.optional(),
  press: key.optional(),
  wait_for: selector.optional(),
};

const actions = section(ACTIONS);

function findStepProblem(value: unknown): string | undefined {
  if (!isRecord(value)) return 'must be an action with its value, such as click: "#send"';
  const empty = Object.keys(value).find((name) => value[name] === null && Object.hasOwn(ACTIONS, name));
  if (empty) return `${empty} has no value. A selector that starts with # needs quotes, or YAML reads a comment.`;
  if (Object.keys(normalizeKeys(value) as object).length === 1) return undefined;
  return `must hold exactly one of ${Object.keys(ACTIONS).join(', ')}. Start each step with "- ".`;
}

const step = withJsonSchema(
  z
    .unknown()
    .superRefine((value, context) => {
      const problem = findStepProblem(value);
      if (problem) context.addIssue(problem);
    })
    .pipe(actions),
  () => ({ ...toJsonSchema(actions), minProperties: 1, maxProperties: 1 }),
);

export const journeySchema = section({
  name: text.refine((value) => /^[^\p{Cc}]+$/u.test(value.trim()), { error: 'must be one line of text' }),
  path: text.refine((value) => /^\/(?!\/)/.test(value), { error: 'must start with one slash, such as /shop' }),
  steps: list(step).refine(({ length }) => length > 0, { error: 'names no step' }),
});
