import type * as ESTree from 'estree';
import { patternFiles, type PatternForm } from '../bundling/pattern-files.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import { glueFunction } from '../modules/glue.ts';
import { TextFile } from '../source-file.ts';
import type { Context } from './context.ts';
import type { Linker } from './unit.ts';

const importers = new WeakMap<IRFunction, Map<string | undefined, IRFunction>>();

/** `() => import(...)`, or the same for one export. Each module has its own, so that a table of them keeps them apart. */
function importerOf(loader: IRFunction, member: string | undefined): IRFunction {
  if (!importers.has(loader)) importers.set(loader, new Map());
  const known = importers.get(loader)!;
  const key = `(${loader.key} ${member ?? '*'})`;
  const make = (): IRFunction =>
    glueFunction(new TextFile(key, key, '', 'model'), key, key, (b) => {
      const load = b.closure(loader, NONE, b.range);
      if (member === undefined) return b.helper('importModule', [load], b.range);
      return b.helper('importMember', [load, b.constant(member, b.range)], b.range);
    });
  if (!known.has(member)) known.set(member, make());
  return known.get(member)!;
}

/** A table of all the modules that match, or the function that looks them up in one. */
export function lowerPatternImport(
  cx: Context,
  node: ESTree.CallExpression,
  form: PatternForm,
  linker: Linker,
): Register {
  const files = patternFiles(node, form, linker);
  if (!files) {
    cx.intrinsic('cut', [cx.constant('the modules of a pattern that is not understood', node)], node, 'unmodelled');
    return cx.helper('unknownValue', [], node);
  }
  const { specifiers, isEager, member } = files;
  const isContext = form.startsWith('context');
  const valueOf = (specifier: string): Register => {
    if (!isEager) return cx.closure(importerOf(linker.loader(specifier, 'import'), member), NONE, node);
    if (isContext) return cx.closure(linker.loader(specifier, 'require'), NONE, node);
    const namespace = linker.namespaceOf(specifier);
    return member === undefined ? cx.run(namespace, node) : cx.get(cx.run(namespace, node), member, node);
  };
  const table = cx.object([...specifiers.keys()], [...specifiers.values()].map(valueOf), node);
  return isContext ? cx.helper('createModuleContext', [table], node.callee) : table;
}
