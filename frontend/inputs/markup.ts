import type * as Parse5 from 'parse5';
import { lazyRequire } from '../lazy-require.ts';

export type MarkupElement = Parse5.DefaultTreeAdapterTypes.Element;

const descendantsOf = (parent: Parse5.DefaultTreeAdapterTypes.ParentNode): MarkupElement[] =>
  parent.childNodes.flatMap((child) =>
    'tagName' in child ? [child, ...descendantsOf('content' in child ? child.content : child)] : [],
  );

/** The place where markup goes is not known: a fragment keeps table parts, and a document the attributes of its body. */
export function elementsOfMarkup(markup: string): MarkupElement[] {
  const { parse, parseFragment } = lazyRequire('parse5') as typeof Parse5;
  return descendantsOf(/<(body|html|frameset)\b/i.test(markup) ? parse(markup) : parseFragment(markup));
}
