// Works out which URLs an expression in a script may stand for, without running the script.

import type { AnyNode, Program } from 'acorn';
import { once } from '../base/lazy-load.js';
import { findAssignments } from './find-variable-assignments.js';

/** A minifier reuses one variable for many values, so the search needs an end. */
const MAX_STEPS = 300;
const MAX_VALUES = 50;

export interface UrlValue {
  url: string;
  /** Set if `new URL` has tied the URL to a base. `global` is the page, or the worker in a worker. */
  base?: 'script' | 'global';
  /** The string literals that the URL is made of. */
  literals: string[];
}

const SCRIPT_URL = /^(?:import\.meta\.url|document\.currentScript\.src)$/;
const GLOBAL_URL = /^(?:(?:window|self|document|globalThis)\.)?(?:location(?:\.href)?|baseURI|URL)$/;
const ORIGIN = /^(?:(?:window|self|document|globalThis)\.)?location\.origin$/;

const getKeyName = (key: AnyNode, isComputed: boolean): string | undefined =>
  key.type === 'Literal' ? String(key.value) : key.type === 'Identifier' && !isComputed ? key.name : undefined;

/** A name such as `navigator.serviceWorker.register`. A part that is no name is empty. */
export function toDottedName(node: AnyNode): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (node.type === 'ChainExpression') return toDottedName(node.expression);
  if (node.type !== 'MemberExpression') return '';
  return `${toDottedName(node.object)}.${getKeyName(node.property, node.computed) ?? ''}`;
}

function concatenate(heads: UrlValue[], tails: UrlValue[]): UrlValue[] {
  const join = (head: UrlValue, tail: UrlValue): UrlValue => ({
    url: head.url + tail.url,
    base: head.url ? head.base : tail.base,
    literals: [...head.literals, ...tail.literals],
  });
  return heads.flatMap((head) => tails.map((tail) => join(head, tail))).slice(0, MAX_VALUES);
}

function applyBase(value: UrlValue, base: UrlValue): UrlValue {
  if (value.base || /^(?:\w+:|\/\/)/.test(value.url)) return value;
  const start = value.url.startsWith('/') ? /^(?:\w+:)?\/\/[^/]*/.exec(base.url) : /^[^?#]*\//.exec(base.url);
  return { url: (start?.[0] ?? '') + value.url, base: base.base ?? 'global', literals: value.literals };
}

export class ScriptValues {
  private stepsLeft = 0;

  constructor(private readonly program: Program) {}

  /** Empty if the value is known only when the script runs. */
  findUrls(node: AnyNode | undefined): UrlValue[] {
    this.stepsLeft = MAX_STEPS;
    return this.evaluate(node);
  }

  /** The possible values of one option, such as `method` in `{ method: 'POST' }`. */
  findOption(options: AnyNode | undefined, name: string): string[] {
    this.stepsLeft = MAX_STEPS;
    return this.findMembers(options, name).flatMap((node) => this.evaluate(node).map(({ url }) => url));
  }

  private readonly assignments = once(() => findAssignments(this.program));

  /** Follows variables, properties and conditions to the expressions that make a value. */
  private findSources(node: AnyNode | null | undefined): AnyNode[] {
    if (!node || this.stepsLeft-- <= 0) return [];
    const follow = (nodes: AnyNode[]): AnyNode[] => nodes.flatMap((next) => this.findSources(next));
    if (node.type === 'ConditionalExpression') return follow([node.consequent, node.alternate]);
    if (node.type === 'LogicalExpression') return follow([node.left, node.right]);
    if (node.type === 'ChainExpression') return follow([node.expression]);
    if (node.type === 'Identifier' && node.name !== 'location') return follow(this.assignments().get(node) ?? []);
    if (node.type !== 'MemberExpression') return [node];
    const name = toDottedName(node);
    if ([SCRIPT_URL, GLOBAL_URL, ORIGIN].some((pattern) => pattern.test(name))) return [node];
    const key = getKeyName(node.property, node.computed);
    return follow(this.findMembers(node.object, key));
  }

  /** With no `key`, any member may be meant. */
  private findMembers(object: AnyNode | undefined, key: string | undefined): AnyNode[] {
    return this.findSources(object).flatMap((source): AnyNode[] => {
      if (source.type === 'NewExpression') return key === 'href' || key === 'pathname' ? [source] : [];
      if (source.type === 'ArrayExpression')
        return source.elements.flatMap((item, index) => (item && (key ?? `${index}`) === `${index}` ? [item] : []));
      if (source.type !== 'ObjectExpression') return [];
      return source.properties.flatMap((member) =>
        member.type === 'Property' && (!key || getKeyName(member.key, member.computed) === key) ? [member.value] : [],
      );
    });
  }

  private evaluate(node: AnyNode | undefined): UrlValue[] {
    return this.findSources(node)
      .flatMap((source) => this.evaluateSource(source))
      .slice(0, MAX_VALUES);
  }

  private evaluateSource(node: AnyNode): UrlValue[] {
    const literal = (url: string): UrlValue[] => [{ url, literals: [url] }];
    if (node.type === 'Literal') return /^(?:string|number)$/.test(typeof node.value) ? literal(`${node.value}`) : [];
    if (node.type === 'BinaryExpression')
      return node.operator === '+' ? concatenate(this.evaluate(node.left), this.evaluate(node.right)) : [];
    if (node.type === 'TemplateLiteral') {
      const [first, ...texts] = node.quasis.map(({ value }) => literal(value.cooked ?? ''));
      return texts.reduce(
        (start, text, index) => concatenate(concatenate(start, this.evaluate(node.expressions[index])), text),
        first,
      );
    }
    if (node.type === 'NewExpression' || node.type === 'CallExpression') {
      const [first, second] = node.arguments;
      const callee = toDottedName(node.callee);
      if (callee.endsWith('.toString') && node.callee.type === 'MemberExpression')
        return this.evaluate(node.callee.object);
      if (callee === 'String' || (callee === 'Request' && !second)) return this.evaluate(first);
      if (callee === 'import.meta.resolve')
        return this.evaluate(first).flatMap((value) => (/^[./]/.test(value.url) ? [{ ...value, base: 'script' }] : []));
      if (callee !== 'URL') return [];
      const values = this.evaluate(first);
      if (!second || values.length === 0) return values;
      return this.evaluate(second).flatMap((base) => values.map((value) => applyBase(value, base)));
    }
    const name = toDottedName(node);
    if (SCRIPT_URL.test(name)) return [{ url: '', base: 'script', literals: [] }];
    if (ORIGIN.test(name)) return [{ url: '/.', base: 'global', literals: [] }];
    return GLOBAL_URL.test(name) ? [{ url: '', base: 'global', literals: [] }] : [];
  }
}
