import { readFileSync } from 'node:fs';
import { workerData, type MessagePort } from 'node:worker_threads';
import { isFile } from '../../inputs/file-system.ts';
import { Resolver } from '../../inputs/resolver.ts';
import { readSourceText } from '../../syntax/decode.ts';
import { SourceSyntaxError } from '../../syntax/tree.ts';
import { instrumentFile, instrumentGenerated } from '../instrument/index.ts';
import type { CacheHeader, Prepared, Question, Source } from '../runtime/instrumenter-client.ts';
import { sha256 } from '../trace-file.ts';
import { compileForNode } from './compile.ts';
import { saveTable, writeAtomically } from './tables.ts';

// Answers the questions of `runtime/instrumenter-client.ts`, inside a traced process.

const { port, answered, cacheFolder } = workerData as { port: MessagePort; answered: Int32Array; cacheFolder: string };
const resolver = new Resolver('node');

const withoutMark = (text: string): string => text.replace(/^\ufeff+/, '');

function instrument(source: Source): Prepared {
  if (source.kind === 'generated') {
    const { code, probes } = instrumentGenerated(source.text);
    return { code, table: saveTable(cacheFolder, { text: source.text, probes }), size: probes.length };
  }
  const { path } = source;
  const text = withoutMark(source.text);
  const bytes = isFile(path) ? readFileSync(path) : undefined;
  if (!bytes) return { code: source.text };
  // The offsets of a trace have to be those that the analyses see.
  if (withoutMark(bytes.toString()) !== text) return { code: source.text, why: 'another loader has changed its text' };
  if (readSourceText(path).length !== text.length) return { code: source.text, why: 'it is not UTF-8' };
  const { code, probes, goal } = instrumentFile(text, path, source.goal, 'node');
  return { code, goal, table: saveTable(cacheFolder, { path, hash: sha256(bytes), probes }), size: probes.length };
}

function prepare(source: Source, compiles: boolean): Prepared {
  let prepared: Prepared;
  try {
    prepared = instrument(source);
  } catch (error) {
    // The engine will tell the program what is wrong with a text that it has made.
    const isOwnFault = error instanceof SourceSyntaxError && source.kind === 'generated';
    return { code: source.text, why: isOwnFault ? undefined : `it cannot be parsed: ${(error as Error).message}` };
  }
  if (!compiles || source.kind !== 'file') return prepared;
  return {
    ...prepared,
    code: compileForNode(prepared.code, source.path, source.goal === 'module' ? 'module' : 'commonjs'),
  };
}

function keep(entry: string, source: Source, { code, ...rest }: Prepared): void {
  const { text } = source;
  const encoding = /[^\0-\xff]/.test(text) ? 'utf16le' : 'latin1';
  const path = source.kind === 'file' ? source.path : undefined;
  const header: CacheHeader = { ...rest, path, length: text.length, encoding };
  writeAtomically(
    entry,
    Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), Buffer.from(text + code, encoding)]),
  );
}

function answer(question: Question): Prepared | string | undefined {
  if (question.kind === 'resolve') {
    const found = resolver.resolve(question.specifier, question.importer, question.mode);
    return found.kind === 'file' ? found.path : undefined;
  }
  const { source, compiles, entry } = question;
  const prepared = prepare(source, compiles);
  if (entry !== undefined && prepared.table !== undefined) keep(entry, source, prepared);
  return prepared;
}

port.on('message', (question: Question) => {
  try {
    port.postMessage(answer(question));
  } catch {
    // Without an answer, the code runs as it is and is reported as not recorded.
    port.postMessage(undefined);
  }
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
