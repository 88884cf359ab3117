import type * as ESTree from 'estree';
import type { IRFunction } from '../ir/functions.ts';
import type { SourceFile } from '../ir/sites.ts';
import { analyzeModelFunction } from '../scopes/analyze.ts';
import { rangeOf } from '../scopes/syntax-facts.ts';
import { TextFile } from '../source-file.ts';
import { Unit, flavorOf, lengthOf, once } from './unit.ts';

export const modelSourceFile = (name: string, text: string): SourceFile => new TextFile(name, name, text, 'model');

/** A function of a model file, which must come from `modelSourceFile`. It is analyzed and lowered on first use. */
export function lowerModelFunction(
  node: ESTree.Function,
  file: SourceFile,
  options: { name: string; construction: 'none' | 'self'; callable?: boolean },
): IRFunction {
  if (!(file instanceof TextFile)) throw new Error(`${file.name} is not a model file`);
  const { name, construction, callable = true } = options;
  const site = file.site(rangeOf(node), undefined);
  return {
    key: site.key,
    name,
    length: lengthOf(node.params),
    site,
    role: 'glue',
    isTopLevel: false,
    strict: true,
    flavor: flavorOf(node),
    callable,
    construction,
    hasPrototype: false,
    code: once(() => {
      const unit = new Unit(file, analyzeModelFunction(node, file.name, name));
      return unit.ir(unit.root).code();
    }),
  };
}
