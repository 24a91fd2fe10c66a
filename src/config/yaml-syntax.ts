// Ruby's parser, Psych, takes some things that YAML 1.2 forbids. Where js-yaml stops at one of them, the text is
// mended at that place and parsed again. No mend adds a line, so errors keep their line numbers.

import { CHOMPING_MODE, EVENT_ID, parseEvents, SCALAR_STYLE, YAMLException } from 'js-yaml';

type Events = ReturnType<typeof parseEvents>;

export interface Parsed {
  /** The mended text, in which the events have their positions. */
  source: string;
  events: Events;
}

/** Lines and columns count from 0, in the text as it was written. */
export class YamlSyntaxError extends Error {
  constructor(
    readonly reason: string,
    readonly line?: number,
    readonly column = 0,
  ) {
    super(reason);
  }
}

/** Each mend costs a parse. Configs stay far below this many characters in all, and a large damaged file ends. */
const MOST_CHARACTERS_PARSED = 30_000_000;

const UNDER_INDENTED = 'deficient indentation';

export function parseAsPsych(text: string): Parsed {
  let source = text;
  let firstIndented: number | undefined;
  for (let parsed = 0; ; parsed += source.length) {
    const events = eventsOrError(source);
    if (!(events instanceof YAMLException)) return withPsychScalars({ source, events });
    const mended = parsed < MOST_CHARACTERS_PARSED ? mend(source, events) : undefined;
    if (mended === undefined) throw explain(events, text, source, firstIndented);
    if (events.reason === UNDER_INDENTED) firstIndented ??= events.mark?.line;
    source = mended;
  }
}

function eventsOrError(source: string): Events | YAMLException {
  try {
    return parseEvents(source, {});
  } catch (error) {
    if (error instanceof YAMLException) return error;
    throw error;
  }
}

function mend(source: string, { reason, mark }: YAMLException): string | undefined {
  if (!mark || mark.position >= source.length) return undefined;
  const [before, rest] = [source.slice(0, mark.position), source.slice(mark.position)];
  const lineStart = before.lastIndexOf('\n') + 1;
  const lead = before.slice(lineStart);

  // Inside quotes and brackets, indentation means nothing.
  if (reason === UNDER_INDENTED) {
    if (!lead && /^(?:---|\.\.\.)(?:\s|$)/.test(rest)) return undefined;
    return `${source.slice(0, lineStart)}${' '.repeat(Math.max(16, lead.length))}${source.slice(lineStart)}`;
  }
  // A comment right after a quote, a bracket, a comma or the head of a block.
  if (rest[0] === '#' && /(?:['"[\]{},]|[|>][\d+-]{0,2})$/.test(lead)) return `${before} ${rest}`;
  // A hyphen as a value in brackets.
  if (/^-[,\]}]/.test(rest) && /flow collection/.test(reason)) return `${before}'-'${rest.slice(1)}`;
  // The head of a block on the next line, right under its key or hyphen.
  if (/^[|>][\d+-]{0,2}[ \t]*(?:#.*)?\n/.test(rest) && isUnderItsKey(before)) return `${before} ${rest}`;
  return undefined;
}

function isUnderItsKey(before: string): boolean {
  const [lead, ...above] = before.split('\n').reverse();
  const key = above.find((line) => !/^\s*(?:#|$)/.test(line)) ?? '';
  const keyColumn = /^(?: *- (?= *[^\s#]))* */.exec(key)?.[0].length;
  return /^ *$/.test(lead) && lead.length === keyColumn && /[:-]\s*(?:\s#.*)?$/.test(key);
}

/**
 * Once lines have been indented, a quote or a bracket that was never closed fails far below the place to mend.
 * So an error within one is told at the line where that opens.
 */
function explain(
  { reason, mark }: YAMLException,
  text: string,
  source: string,
  firstIndented?: number,
): YamlSyntaxError {
  if (!mark) return new YamlSyntaxError(reason);
  const [written, lines] = [text.split('\n'), source.split('\n')];
  const runsOn = firstIndented !== undefined || reason === UNDER_INDENTED;
  const opening =
    (runsOn ? (openingLine(lines, mark.line) ?? openingLine(lines, firstIndented ?? 0)) : undefined) ?? mark.line;
  if (opening < mark.line) {
    const stop = mark.position < source.length ? `line ${mark.line + 1}: ${reason}` : 'the file ends first';
    const column = Math.max(0, written[opening].search(/(?<=^|\s)['"[{]/));
    return new YamlSyntaxError(
      `the quote or bracket that opens here is not closed as it should be (${stop})`,
      opening,
      column,
    );
  }
  const added = (lines[mark.line]?.length ?? 0) - (written[mark.line]?.length ?? 0);
  return new YamlSyntaxError(
    pastingFault(written[mark.line] ?? '') ?? reason,
    mark.line,
    Math.max(0, mark.column - added),
  );
}

/** What text that was copied from a web page brings along. */
function pastingFault(line: string): string | undefined {
  if (line.startsWith('```')) return 'remove the ``` lines of Markdown';
  return /^[ -]*(?:[\w-]+:)?\u00a0/.test(line) ? 'a no-break space stands where a space should' : undefined;
}

/** The last line, up to this one, before which no quote or bracket is open. Undefined if that is too far up. */
function openingLine(lines: string[], line: number): number | undefined {
  for (let start = line, parsed = 0; parsed < MOST_CHARACTERS_PARSED; start--) {
    const above = lines.slice(0, start).join('\n');
    const result = eventsOrError(above);
    const isOpen = result instanceof YAMLException && /^unexpected end|^deficient/.test(result.reason);
    if (!isOpen) return start;
    parsed += above.length;
  }
  return undefined;
}

/** Two kinds of scalar that both parsers take, and read differently. */
function withPsychScalars(parsed: Parsed): Parsed {
  const { source, events } = withBreaksAfterBackslashes(parsed);
  // A block at the end of a file that has no last line break gets none.
  const last = events.findLast(({ type }) => type === EVENT_ID.SCALAR);
  if (last?.type === EVENT_ID.SCALAR && last.valueEnd === source.length && !source.endsWith('\n')) {
    const lastLine = source.slice(source.lastIndexOf('\n') + 1);
    if (lastLine.trim() || lastLine.length > last.indent) last.chomping = CHOMPING_MODE.STRIP;
    else last.valueEnd -= lastLine.length;
  }
  return { source, events };
}

/** In double quotes, an empty line after a backslash is a line break. js-yaml drops it. */
function withBreaksAfterBackslashes({ source, events }: Parsed): Parsed {
  if (!/\\\n[ \t]*\n/.test(source)) return { source, events };
  let mended = source;
  for (const event of events.toReversed()) {
    if (event.type !== EVENT_ID.SCALAR || event.style !== SCALAR_STYLE.DOUBLE_QUOTED) continue;
    const value = source
      .slice(event.valueStart, event.valueEnd)
      .replace(/\\\n((?:[ \t]*\n)+)|\\./gs, (all, empty) =>
        empty ? '\\n'.repeat(empty.split('\n').length - 1) + all : all,
      );
    mended = mended.slice(0, event.valueStart) + value + mended.slice(event.valueEnd);
  }
  return { source: mended, events: parseEvents(mended, {}) };
}
