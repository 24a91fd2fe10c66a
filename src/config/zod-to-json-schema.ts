// Builds the config's JSON Schema, for editors. Zod's own converter cannot see what a preprocessor accepts, such as one
// item for a list, so each field with a preprocessor declares its JSON Schema through `withJsonSchema`.

import * as z from 'zod';

export type JsonSchema = Record<string, unknown>;

const declaredSchemas = new WeakMap<z.core.$ZodType, () => JsonSchema>();

export function withJsonSchema<T extends z.ZodType>(schema: T, declared: () => JsonSchema): T {
  declaredSchemas.set(schema, declared);
  return schema;
}

export function anyOf(...choices: JsonSchema[]): JsonSchema {
  const flat = choices.flatMap((choice) => (choice.anyOf as JsonSchema[] | undefined) ?? [choice]);
  return { anyOf: [...new Map(flat.map((choice) => [JSON.stringify(choice), choice])).values()] };
}

const orNull = (schema: JsonSchema): JsonSchema => anyOf(schema, { type: 'null' });

export const oneOrMany = (item: JsonSchema): JsonSchema => anyOf(item, { type: 'array', items: orNull(item) });

/** Turns `yes` into `[yY][eE][sS]`, as JSON Schema's patterns take no flags. */
export const caseInsensitive = (words: string): string =>
  words.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);

export function toJsonSchema(schema: z.core.$ZodType): JsonSchema {
  const declared = declaredSchemas.get(schema);
  if (declared) return declared();
  // A refinement is a copy of the schema that it refines.
  if (schema._zod.parent) return toJsonSchema(schema._zod.parent);
  if (schema instanceof z.ZodPipe) return toJsonSchema(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return orNull(toJsonSchema(schema.unwrap()));
  if (schema instanceof z.ZodEnum) return { enum: schema.options };
  if (schema instanceof z.ZodRecord) return { type: 'object', additionalProperties: toJsonSchema(schema.valueType) };
  if (schema instanceof z.ZodObject) return objectToJsonSchema(schema.shape);
  throw new Error(`A field of the type "${schema._zod.def.type}" must say how it is written: see withJsonSchema.`);
}

function objectToJsonSchema(shape: z.ZodRawShape): JsonSchema {
  const keys = Object.keys(shape);
  return {
    type: 'object',
    properties: Object.fromEntries(keys.map((key) => [key, toJsonSchema(shape[key])])),
    // Keys that Ruby wrote as symbols.
    patternProperties: { [`^:(?:${keys.join('|')})$`]: {} },
    additionalProperties: false,
    required: keys.filter((key) => !(shape[key] instanceof z.ZodOptional)),
  };
}
