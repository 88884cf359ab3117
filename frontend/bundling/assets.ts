import type { Resolution } from '../inputs/resolver.ts';
import type { Register } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import { StaticCell } from '../modules/glue.ts';
import { ValueModule } from '../modules/value-modules.ts';
import { ASSETS, type AssetKind } from './conventions.ts';

/** An asset holds no code, so it need not be found: the build may take it from an alias or a public folder. */
export function assetKindOf(specifier: string, found: Resolution): AssetKind | undefined {
  const query = /\?.*/s.exec(specifier)?.[0] ?? '';
  const name = found.kind === 'file' ? found.path + query : specifier;
  return ASSETS.find(([pattern]) => pattern.test(name))?.[1];
}

/** All the imported styles, images and the like of one kind. */
export class AssetModule extends ValueModule {
  constructor(readonly kind: AssetKind) {
    super();
  }

  emitExports(b: Builder): Register {
    const at = b.range;
    if (this.kind === 'string') return b.intrinsic('anyString', [], at);
    // Tools differ on what a plain style sheet exports: nothing, its text, or an object.
    if (this.kind === 'style sheet') return b.helper('unknownValue', [], at);
    return new StaticCell(b.site(at).file.name, 'exports').cached(b, () => {
      const names = b.helper('createStringTable', [], at);
      b.defineData(names, '__esModule', b.constant(false, at), [], at);
      return names;
    });
  }
}
