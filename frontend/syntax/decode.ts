import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type * as Encoding from '@exodus/bytes/encoding.js';
import { InputError, describeFileError, displayPath } from '../input-error.ts';
import { lazyRequire } from '../lazy-require.ts';

type Sniffer = (bytes: Uint8Array, options: { defaultEncoding: string }) => string;

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`${displayPath(path)}: ${describeFileError(error)}`);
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

/** The text of a script, module or JSON file, without its byte-order mark. */
export function readSourceText(path: string): string {
  const bytes = readBytes(path);
  return decode(bytes, markedEncoding(bytes) ?? likelyEncoding(bytes), path);
}

/** The text of a page, which may also declare its encoding in a `meta` tag. */
export function readPageText(path: string): string {
  const bytes = readBytes(path);
  const marked = markedEncoding(bytes);
  if (marked || bytes.every((byte) => byte < 0x80)) return decode(bytes, marked ?? 'utf-8', path);
  const sniff = lazyRequire('html-encoding-sniffer') as Sniffer;
  return decode(bytes, sniff(bytes, { defaultEncoding: likelyEncoding(bytes) }).toLowerCase(), path);
}
