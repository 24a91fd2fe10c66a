// A JSON Schema for editors. Zod's own converter cannot see what a preprocessor takes, such as one item for a list, so
// the fields that have one say how they may be written.

import * as z from 'zod';

export type JsonSchema = Record<string, unknown>;

const spellings = new WeakMap<z.core.$ZodType, () => JsonSchema>();

export function writtenAs<T extends z.ZodType>(schema: T, spelling: () => JsonSchema): T {
  spellings.set(schema, spelling);
  return schema;
}

export function anyOf(...choices: JsonSchema[]): JsonSchema {
  const flat = choices.flatMap((choice) => (choice.anyOf as JsonSchema[] | undefined) ?? [choice]);
  return { anyOf: [...new Map(flat.map((choice) => [JSON.stringify(choice), choice])).values()] };
}

const orEmpty = (schema: JsonSchema): JsonSchema => anyOf(schema, { type: 'null' });

export const oneOrMany = (item: JsonSchema): JsonSchema => anyOf(item, { type: 'array', items: orEmpty(item) });

/** JSON Schema's patterns take no flags. */
export const inAnyCase = (words: string): string =>
  words.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);

export function jsonSchemaOf(schema: z.core.$ZodType): JsonSchema {
  const spelling = spellings.get(schema);
  if (spelling) return spelling();
  // A refinement is a copy of the schema that it refines.
  if (schema._zod.parent) return jsonSchemaOf(schema._zod.parent);
  if (schema instanceof z.ZodPipe) return jsonSchemaOf(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return orEmpty(jsonSchemaOf(schema.unwrap()));
  if (schema instanceof z.ZodEnum) return { enum: schema.options };
  if (schema instanceof z.ZodRecord) return { type: 'object', additionalProperties: jsonSchemaOf(schema.valueType) };
  if (schema instanceof z.ZodObject) return sectionOf(schema.shape);
  throw new Error(`A field of the type "${schema._zod.def.type}" must say how it is written: see writtenAs.`);
}

function sectionOf(shape: z.ZodRawShape): JsonSchema {
  const keys = Object.keys(shape);
  return {
    type: 'object',
    properties: Object.fromEntries(keys.map((key) => [key, jsonSchemaOf(shape[key])])),
    // Keys that Ruby wrote as symbols.
    patternProperties: { [`^:(?:${keys.join('|')})$`]: {} },
    additionalProperties: false,
    required: keys.filter((key) => !(shape[key] instanceof z.ZodOptional)),
  };
}
