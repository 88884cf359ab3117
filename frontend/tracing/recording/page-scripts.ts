import { realpathSync } from 'node:fs';
import { isFile } from '../../inputs/file-system.ts';
import { readPage, type Page } from '../../inputs/page.ts';
import { readSourceText } from '../../syntax/decode.ts';
import { SourceSyntaxError } from '../../syntax/tree.ts';
import { instrumentFile, instrumentGenerated, instrumentPage, type Instrumented } from '../instrument/index.ts';
import { BASE, CAPACITY } from '../instrument/probes.ts';
import type { Fact } from '../runtime/recorder.ts';
import { hashOfFile } from '../trace-file.ts';
import type { Table } from './tables.ts';

interface Placed {
  readonly code: string;
  readonly base: number;
}

type Identity = { path: string; hash: string; added?: true } | { text: string };

/** Instruments the code of a browser session. All frames and reloads share one set of ids, and so one log. */
export class PageScripts {
  readonly facts: Fact[] = [];
  readonly tables: Table[] = [];
  readonly #placed = new Map<string, Placed | undefined>();
  /** The scripts that pages name, by their real paths. */
  readonly #named = new Map<string, { goal: 'script' | 'module'; encoding: () => string | undefined }>();
  #nextId = 1;

  /** Each method returns undefined for code that is to run as it is. */
  page(path: string): string | undefined {
    const page = readPage(path);
    this.#noteScriptsOf(page);
    const code = this.#place({ path, hash: hashOfFile(path)! }, () => instrumentPage(page))?.code;
    // An instrumented script no longer has the hash that its tag demands.
    return code?.replace(/(<(?:script|link)\b[^<>]*\s)(?=integrity\s*=)/gi, '$1data-');
  }

  /** A browser asks for modules, and for the few scripts marked `crossorigin`, in CORS mode. */
  script(servedPath: string, isCors: boolean): string | undefined {
    if (/\.json$/i.test(servedPath)) return undefined;
    const path = realpathSync(servedPath);
    const named = this.#named.get(path);
    const identity = { path, hash: hashOfFile(path)!, ...(!named && !isCors && { added: true as const }) };
    const goal = named?.goal ?? (isCors ? 'detect' : 'script');
    return this.#place(identity, () => instrumentFile(readSourceText(path, named?.encoding), path, goal, 'browser'))
      ?.code;
  }

  generated(text: string): Placed | undefined {
    return this.#place({ text }, () => instrumentGenerated(text));
  }

  #noteScriptsOf({ scripts, legacyEncoding }: Page): void {
    for (const script of scripts) {
      if (script.kind !== 'file' || !isFile(script.path)) continue;
      const encoding = (): string | undefined => script.charset ?? legacyEncoding();
      this.#named.set(realpathSync(script.path), { goal: script.module ? 'module' : 'script', encoding });
    }
  }

  #place(identity: Identity, instrument: () => Instrumented): Placed | undefined {
    const key = JSON.stringify(identity);
    if (this.#placed.has(key)) return this.#placed.get(key);
    const what = 'path' in identity ? identity.path : 'generated code';
    const started = performance.now();
    let placed: Placed | undefined;
    try {
      const { code, probes } = instrument();
      const base = this.#nextId;
      if (base + probes.length > CAPACITY) throw new Error('the page has loaded more code than can be recorded');
      this.#nextId += Math.max(1, probes.length);
      this.facts.push(['script', base, String(this.tables.push({ ...identity, probes }) - 1)]);
      placed = { code: code.replaceAll(BASE, String(base)), base };
    } catch (error) {
      const isOwnFault = error instanceof SourceSyntaxError && 'text' in identity;
      if (!isOwnFault) this.facts.push(['unrecorded', what, (error as Error).message]);
    }
    this.facts.push(['instrumenting', (performance.now() - started) / 1000, what]);
    this.#placed.set(key, placed);
    return placed;
  }
}
