import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Resolution } from '../inputs/resolver.ts';
import type { Register } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import { StaticCell } from '../modules/glue.ts';
import { ValueModule } from '../modules/value-modules.ts';
import type { Build } from './builds.ts';
import { loaderKind } from './config-reader.ts';
import { ASSETS, ASSET_SCHEMES, INLINE_LOADERS, type AssetKind } from './conventions.ts';
import { matches } from './patterns.ts';

/** What the import of a file gives, if not the file as a script. Of a loader that is not known, only the name is. */
export type Treatment = AssetKind | { readonly loader: string };

function byInlineLoaders(specifier: string): Treatment | undefined {
  const prefix = INLINE_LOADERS.exec(specifier)?.[0] ?? '';
  if (Object.hasOwn(ASSET_SCHEMES, prefix)) return ASSET_SCHEMES[prefix];
  const loaders = prefix.split('!').filter((name) => name.length > 1);
  const unknown = loaders.find((name) => loaderKind(name) === undefined);
  return unknown === undefined ? loaders.map(loaderKind).find((kind) => kind !== 'code') : { loader: unknown };
}

/** An asset holds no code, so it need not be found: the build may take it from an alias or a public folder. */
export function treatmentOf(specifier: string, found: Resolution, build?: Build): Treatment | undefined {
  const query = /\?[^#!]*(?=#|$)/s.exec(specifier)?.[0] ?? '';
  const path = found.kind === 'file' ? found.path.replaceAll('\\', '/') : specifier.replace(/(?<!^)[?#].*/s, '');
  const usual = ASSETS.find(([pattern]) => pattern.test(path + query))?.[1];
  const rules = build?.settings.rules ?? [];
  const ruled = rules.find((rule) => matches(rule.test, path) && (!rule.query || matches(rule.query, query)))?.gives;
  const treatment = byInlineLoaders(specifier) ?? (ruled === 'style sheet' ? (usual ?? ruled) : (ruled ?? usual));
  const isWrapped = treatment === 'string' && query === '' && extname(path) !== '' && build?.bundler?.wrapsImages;
  return isWrapped ? 'style sheet' : treatment;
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
    if (this.kind !== 'class names') return b.helper('unknownValue', [], at);
    return new StaticCell(b.site(at).file.name, 'exports').cached(b, () => {
      const names = b.helper('createStringTable', [], at);
      b.defineData(names, '__esModule', b.constant(false, at), [], at);
      return names;
    });
  }
}

/** A script that is imported to be started elsewhere: as the constructor of a worker, or as its URL. */
export class WorkerModule extends ValueModule {
  constructor(
    private readonly path: string,
    private readonly kind: 'worker' | 'shared worker' | 'script url',
  ) {
    super();
  }

  emitExports(b: Builder): Register {
    const at = b.range;
    const url = b.constant(pathToFileURL(this.path).href, at);
    if (this.kind === 'script url') return b.helper('urlOfScript', [url], at);
    return b.helper('workerConstructorOf', [url, b.constant(this.kind === 'shared worker', at)], at);
  }
}
