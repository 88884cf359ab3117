import { elementNamesOf, notableTagsOf } from '../inputs/element-names.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Primitive } from '../ir/instructions.ts';
import { TextFile } from '../source-file.ts';
import { glueFunction } from './glue.ts';

/** Glue that tells the models which names and notable kinds of element the markup of a page has, if it has any. */
export function declarePageElements(
  page: TextFile,
  elements: Parameters<typeof elementNamesOf>[0],
): IRFunction | undefined {
  const calls: [helper: string, args: readonly Primitive[]][] = [
    ...notableTagsOf(elements).map((tag): [string, Primitive[]] => ['expectElement', [tag]]),
    ...elementNamesOf(elements).map((name): [string, Primitive[]] => ['declareElementName', name]),
  ];
  if (calls.length === 0) return undefined;
  const key = `(elements of ${page.name})`;
  return glueFunction(new TextFile(key, key, '', 'model'), key, key, (b) => {
    for (const [helper, args] of calls)
      b.helper(
        helper,
        args.map((arg) => b.constant(arg, b.range)),
        b.range,
      );
    return NONE;
  });
}
