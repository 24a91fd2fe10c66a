// Ruby's YAML parser, Psych, accepts some things that YAML 1.2 forbids. Where js-yaml stops at one of them, the text is
// repaired at that spot and parsed again. No repair adds a line, so errors keep their line numbers.

import { CHOMPING_MODE, EVENT_ID, parseEvents, SCALAR_STYLE, YAMLException } from 'js-yaml';

type YamlEvents = ReturnType<typeof parseEvents>;

export interface ParsedYaml {
  /** The repaired text, which the positions of the events refer to. */
  source: string;
  events: YamlEvents;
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

/** Each repair costs a parse. Real configs stay far below this total, which stops the work on a large damaged file. */
const MAX_CHARACTERS_PARSED = 30_000_000;

const UNDER_INDENTED = 'deficient indentation';

export function parseAsPsych(text: string): ParsedYaml {
  let source = text;
  let firstIndented: number | undefined;
  for (let charactersParsed = 0; ; charactersParsed += source.length) {
    const events = tryParseEvents(source);
    if (!(events instanceof YAMLException)) return withPsychScalars({ source, events });
    const repaired = charactersParsed < MAX_CHARACTERS_PARSED ? repair(source, events) : undefined;
    if (repaired === undefined) throw toSyntaxError(events, text, source, firstIndented);
    if (events.reason === UNDER_INDENTED) firstIndented ??= events.mark?.line;
    source = repaired;
  }
}

function tryParseEvents(source: string): YamlEvents | YAMLException {
  try {
    return parseEvents(source, {});
  } catch (error) {
    if (error instanceof YAMLException) return error;
    throw error;
  }
}

function repair(source: string, { reason, mark }: YAMLException): string | undefined {
  if (!mark || mark.position >= source.length) return undefined;
  const [before, rest] = [source.slice(0, mark.position), source.slice(mark.position)];
  const lineStart = before.lastIndexOf('\n') + 1;
  const linePrefix = before.slice(lineStart);

  // Inside quotes and brackets, indentation means nothing.
  if (reason === UNDER_INDENTED) {
    if (!linePrefix && /^(?:---|\.\.\.)(?:\s|$)/.test(rest)) return undefined;
    return `${source.slice(0, lineStart)}${' '.repeat(Math.max(16, linePrefix.length))}${source.slice(lineStart)}`;
  }
  // A comment right after a quote, a bracket, a comma or the head of a block.
  if (rest[0] === '#' && /(?:['"[\]{},]|[|>][\d+-]{0,2})$/.test(linePrefix)) return `${before} ${rest}`;
  // A hyphen as a value in brackets.
  if (/^-[,\]}]/.test(rest) && /flow collection/.test(reason)) return `${before}'-'${rest.slice(1)}`;
  // The head of a block on the next line, right under its key or hyphen.
  if (/^[|>][\d+-]{0,2}[ \t]*(?:#.*)?\n/.test(rest) && isUnderItsKey(before)) return `${before} ${rest}`;
  return undefined;
}

function isUnderItsKey(before: string): boolean {
  const [linePrefix, ...above] = before.split('\n').reverse();
  const key = above.find((line) => !/^\s*(?:#|$)/.test(line)) ?? '';
  const keyColumn = /^(?: *- (?= *[^\s#]))* */.exec(key)?.[0].length;
  return /^ *$/.test(linePrefix) && linePrefix.length === keyColumn && /[:-]\s*(?:\s#.*)?$/.test(key);
}

/**
 * After repairs have indented lines, an unclosed quote or bracket fails far below the real mistake. So an error inside
 * one is reported at the line where the quote or bracket opens.
 */
function toSyntaxError(
  { reason, mark }: YAMLException,
  text: string,
  source: string,
  firstIndented?: number,
): YamlSyntaxError {
  if (!mark) return new YamlSyntaxError(reason);
  const [written, lines] = [text.split('\n'), source.split('\n')];
  const mayBeUnclosed = firstIndented !== undefined || reason === UNDER_INDENTED;
  const opening =
    (mayBeUnclosed ? (findOpeningLine(lines, mark.line) ?? findOpeningLine(lines, firstIndented ?? 0)) : undefined) ??
    mark.line;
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
    describePastingMistake(written[mark.line] ?? '') ?? reason,
    mark.line,
    Math.max(0, mark.column - added),
  );
}

/** Recognises the mistakes that come from pasting YAML from a web page. */
function describePastingMistake(line: string): string | undefined {
  if (line.startsWith('```')) return 'remove the ``` lines of Markdown';
  return /^[ -]*(?:[\w-]+:)?\u00a0/.test(line) ? 'a no-break space stands where a space should' : undefined;
}

/** The last line, up to this one, before which no quote or bracket is open. Undefined if that is too far up. */
function findOpeningLine(lines: string[], line: number): number | undefined {
  for (let start = line, charactersParsed = 0; charactersParsed < MAX_CHARACTERS_PARSED; start--) {
    const above = lines.slice(0, start).join('\n');
    const result = tryParseEvents(above);
    const isOpen = result instanceof YAMLException && /^unexpected end|^deficient/.test(result.reason);
    if (!isOpen) return start;
    charactersParsed += above.length;
  }
  return undefined;
}

/** Reads as Psych does the two kinds of scalar that both parsers accept but read differently. */
function withPsychScalars(parsed: ParsedYaml): ParsedYaml {
  const { source, events } = withBreaksAfterBackslashes(parsed);
  // Psych adds no final line break to a block scalar that ends a file without one.
  const last = events.findLast(({ type }) => type === EVENT_ID.SCALAR);
  if (last?.type === EVENT_ID.SCALAR && last.valueEnd === source.length && !source.endsWith('\n')) {
    const lastLine = source.slice(source.lastIndexOf('\n') + 1);
    if (lastLine.trim() || lastLine.length > last.indent) last.chomping = CHOMPING_MODE.STRIP;
    else last.valueEnd -= lastLine.length;
  }
  return { source, events };
}

/** In double quotes, an empty line after a backslash is a line break. js-yaml drops it. */
function withBreaksAfterBackslashes({ source, events }: ParsedYaml): ParsedYaml {
  if (!/\\\n[ \t]*\n/.test(source)) return { source, events };
  let repaired = source;
  for (const event of events.toReversed()) {
    if (event.type !== EVENT_ID.SCALAR || event.style !== SCALAR_STYLE.DOUBLE_QUOTED) continue;
    const value = source
      .slice(event.valueStart, event.valueEnd)
      .replace(/\\\n((?:[ \t]*\n)+)|\\./gs, (match, emptyLines) =>
        emptyLines ? '\\n'.repeat(emptyLines.split('\n').length - 1) + match : match,
      );
    repaired = repaired.slice(0, event.valueStart) + value + repaired.slice(event.valueEnd);
  }
  return { source: repaired, events: parseEvents(repaired, {}) };
}
