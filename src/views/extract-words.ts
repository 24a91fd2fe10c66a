import { type AnyNode, type Element, isTag, isText, type Text } from 'domhandler';
import { splitWords } from '../compare/split-and-diff-words.js';
import { childrenOf, isBlank } from '../html/dom-helpers.js';
import { BLOCK, INVISIBLE } from '../html/element-categories.js';

/** An `<ins>` or `<del>` inside one of these elements would be shown as text, or would not be valid there. */
const UNMARKABLE = new Set([...INVISIBLE, 'head', 'title', 'textarea', 'select', 'svg', 'math', 'xmp']);

export function canHoldMarks(element: Element): boolean {
  return !UNMARKABLE.has(element.name);
}

export interface Word {
  /** What is compared: the word itself, or one space for any run of white space. */
  key: string;
  start: number;
  end: number;
  /** The word is white space that includes the start or end of a block element. */
  isBreak: boolean;
}

/** A tree's text as one string, so that a word may run across tags. The edge of a block reads as white space. */
export interface TextFlow {
  text: string;
  nodes: { node: Text; start: number; end: number }[];
  words: Word[];
}

export function extractTextFlow(root: AnyNode): TextFlow {
  let text = '';
  const nodes: TextFlow['nodes'] = [];
  const edges: number[] = [];
  const addEdge = (): void => {
    edges.push(text.length);
    text += ' ';
  };
  const visit = (node: AnyNode): void => {
    if (isText(node)) {
      nodes.push({ node, start: text.length, end: text.length + node.data.length });
      text += node.data;
    }
    const isBlock = isTag(node) && BLOCK.has(node.name);
    if (isBlock) addEdge();
    if (!isTag(node) || canHoldMarks(node)) childrenOf(node).forEach(visit);
    if (isBlock) addEdge();
  };
  visit(root);

  let end = 0;
  let edge = 0;
  const words = splitWords(text).map((word): Word => {
    const start = end;
    end += word.length;
    const edgesBefore = edge;
    while (edges[edge] < end) edge++;
    return { key: isBlank(word) ? ' ' : word, start, end, isBreak: edge > edgesBefore };
  });
  if (words.at(-1)?.isBreak) words.pop();
  if (words[0]?.isBreak) words.shift();
  return { text, nodes, words };
}
