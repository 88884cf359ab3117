import { isAscii, isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import type * as Encoding from '@exodus/bytes/encoding.js';
import { InputError, describeFileError, displayPath } from '../input-error.ts';
import { lazyRequire } from '../lazy-require.ts';
import { LIMITS } from '../limits.ts';

type Sniffer = (bytes: Uint8Array, options: { defaultEncoding: string }) => string;

/** The message of the error, less the path, is its `cause`. */
function readBytes(path: string, megabytes: number): Buffer {
  try {
    const stats = statSync(path);
    // A device may never end.
    if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error('it is a device, not a file');
    const size = Math.ceil(stats.size / 1e6);
    if (size > megabytes) throw new Error(`it has ${size} MB, and the limit is ${megabytes} MB`);
    return readFileSync(path);
  } catch (error) {
    const cause = describeFileError(error);
    throw new InputError(`${displayPath(path)}: ${cause}`, { cause });
  }
}

/** Source text starts with ASCII, so UTF-16 without a byte-order mark shows in its zero bytes. */
function markedEncoding(bytes: Buffer): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'utf-32' : 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0 && third === 0xfe && fourth === 0xff) return 'utf-32';
  if (first > 0 && second === 0 && third > 0 && fourth === 0) return 'utf-16le';
  if (first === 0 && second > 0 && third === 0 && fourth > 0) return 'utf-16be';
  return undefined;
}

/** One stray byte does not make a UTF-8 file a legacy one: it has to lack well-formed sequences altogether. */
const likelyEncoding = (bytes: Buffer): string =>
  isUtf8(bytes) || /[^\0-\x7f\ufffd]/.test(bytes.toString()) ? 'utf-8' : 'windows-1252';

function decode(bytes: Buffer, encoding: string, path: string): string {
  if (encoding === 'utf-32') throw new InputError(`${displayPath(path)}: UTF-32 is not supported; save it as UTF-8`);
  if (encoding === 'utf-8') return bytes.toString().replace(/^\ufeff+/, '');
  // Node's own decoder reads windows-1252 as Latin-1.
  const { legacyHookDecode } = lazyRequire('@exodus/bytes/encoding.js') as typeof Encoding;
  return legacyHookDecode(bytes, encoding);
}

/** Undefined for a label that names no encoding. */
function encodingNamed(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  const { normalizeEncoding } = lazyRequire('@exodus/bytes/encoding.js') as typeof Encoding;
  return normalizeEncoding(label) ?? undefined;
}

function readText(path: string, megabytes: number, declared?: () => string | undefined): string {
  const bytes = readBytes(path, megabytes);
  const encoding = markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : encodingNamed(declared?.()));
  return decode(bytes, encoding ?? likelyEncoding(bytes), path);
}

/** The text of a script or module, without its byte-order mark. One that is not Unicode is in the `declared` encoding. */
export const readSourceText = (path: string, declared?: () => string | undefined): string =>
  readText(path, LIMITS.sourceMegabytes, declared);

/** The text of a JSON file that the analysis reads, rather than the program. */
export const readDataText = (path: string): string => readText(path, LIMITS.dataMegabytes);

export interface PageText {
  readonly text: string;
  /** The legacy encoding that the page declares, which its scripts inherit. */
  readonly legacyEncoding: () => string | undefined;
}

/** A page may also declare its encoding in a `meta` tag. */
export function readPageText(path: string): PageText {
  const bytes = readBytes(path, LIMITS.sourceMegabytes);
  const sniffed = (fallback: string): string =>
    (lazyRequire('html-encoding-sniffer') as Sniffer)(bytes, { defaultEncoding: fallback }).toLowerCase();
  const encoding = markedEncoding(bytes) ?? (isAscii(bytes) ? 'utf-8' : sniffed(likelyEncoding(bytes)));
  return {
    text: decode(bytes, encoding, path),
    legacyEncoding: () => [sniffed('utf-8')].find((name) => !name.startsWith('utf-')),
  };
}
