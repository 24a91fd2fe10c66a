// The values in one change's text: their kind, and patterns that match other values in their place.

import { classifyValues, NUMBER, VALUE_THRESHOLDS, type ValueKind } from '../../noise/classify-values.js';
import { splitChangedText } from '../../noise/split-text-for-diffing.js';
import { buildValuePattern } from '../writing/build-time-number-token-regex.js';
import { escapeChangedText, LATER_MASK, MASKED_VALUE } from '../writing/escape-text-for-regex.js';

export const classifyChanged = (values: string[]): ValueKind => classifyValues(values, VALUE_THRESHOLDS.oneChange).kind;

/** A pattern for the text with any other times, ages, numbers and tokens in it. */
export function generalizeValues(text: string): string {
  const generalize = (field: string, otherwise: (field: string) => string): string => {
    const kind = classifyChanged([field]);
    return kind === 'text' ? otherwise(field) : buildValuePattern(kind, [field], true);
  };
  const inPieces = (field: string): string =>
    field.replace(new RegExp(String.raw`${NUMBER}(?![\p{L}\d])|[\p{L}\d]+|\s+|.`, 'gsu'), (piece) =>
      generalize(piece, escapeChangedText),
    );
  return text
    .split(LATER_MASK)
    .map((piece) =>
      splitChangedText(piece)
        .map((field) => generalize(field, inPieces))
        .join(''),
    )
    .join(MASKED_VALUE);
}
