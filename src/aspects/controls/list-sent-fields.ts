import { byCodeUnits } from '../../base/text-helpers.js';

type Field = [name: string, value: string];

function flattenJson(value: unknown, name: string): Field[] {
  if (typeof value !== 'object' || value === null || Object.keys(value).length === 0)
    return [[name, typeof value === 'string' ? value : JSON.stringify(value)]];
  return Object.entries(value).flatMap(([key, inner]) => flattenJson(inner, name ? `${name}.${key}` : key));
}

function parseFields(text: string): Field[] {
  if (/^--.*\r\ncontent-disposition:/i.test(text))
    return Array.from(text.matchAll(/ name="([^"]*)".*?\r\n\r\n(.*?)\r\n--/gs), ([, name, value]) => [name, value]);
  try {
    if (/^\s*[[{]/.test(text)) return flattenJson(JSON.parse(text), '');
  } catch {
    return [['body', text]];
  }
  return [...new URLSearchParams(text)];
}

/** The fields of a query, or of a body that is a form or JSON, by their names. */
export const listSentFields = (text: string): Field[] => parseFields(text).sort(([a], [b]) => byCodeUnits(a, b));
