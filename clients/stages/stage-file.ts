import { createHash } from 'node:crypto';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { InputError } from '../../frontend/input-error.ts';

const MAGIC = Buffer.from('CONTOUR STAGE\n');
const FORMAT_VERSION = 1;
const CHECKSUM_BYTES = 16;

// After the magic: the version, the length of the compressed contents, their checksum, and they themselves.
const VERSION_AT = MAGIC.length;
const LENGTH_AT = VERSION_AT + 2;
const CHECKSUM_AT = LENGTH_AT + 4;
const CONTENTS_AT = CHECKSUM_AT + CHECKSUM_BYTES;

const MOST_CONTENTS = 2 ** 30;

/** The best quality takes fifty times as long as the fast one, and saves an eighth. */
const QUALITIES = { best: 11, fast: 5 };
const MOST_AT_BEST_QUALITY = 4 * 2 ** 20;

const checksumOf = (bytes: Uint8Array): Buffer =>
  createHash('sha256').update(bytes).digest().subarray(0, CHECKSUM_BYTES);

export const refusal = (name: string, kind: 'truncated' | 'corrupt' | 'stale', why: string): InputError =>
  new InputError(`${name}: the stage is ${kind}: ${why}; save it again`);

const compress = (contents: Buffer, quality: number): Buffer =>
  brotliCompressSync(contents, { params: { [constants.BROTLI_PARAM_QUALITY]: quality } });

/** The bytes of a stage file. More time is spent on one that would otherwise be larger than `wanted`. */
export function pack(contents: Buffer, wanted = Infinity): Buffer {
  const quick = compress(contents, QUALITIES.fast);
  const isFine = CONTENTS_AT + quick.length <= wanted || contents.length > MOST_AT_BEST_QUALITY;
  const compressed = isFine ? quick : compress(contents, QUALITIES.best);
  const header = Buffer.alloc(CONTENTS_AT);
  MAGIC.copy(header);
  header.writeUInt16LE(FORMAT_VERSION, VERSION_AT);
  header.writeUInt32LE(compressed.length, LENGTH_AT);
  checksumOf(compressed).copy(header, CHECKSUM_AT);
  return Buffer.concat([header, compressed]);
}

/** Gives what `pack` was given. Throws an InputError that says what is wrong with the file of that name. */
export function unpackStage(data: Uint8Array, name: string): Buffer {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  if (!bytes.subarray(0, MAGIC.length).equals(MAGIC.subarray(0, bytes.length))) {
    throw new InputError(`${name}: not a stage, or a corrupt one; contour stage save makes one`);
  }
  if (bytes.length < CONTENTS_AT)
    throw refusal(name, 'truncated', bytes.length > 0 ? 'it ends in its header' : 'it is empty');
  const version = bytes.readUInt16LE(VERSION_AT);
  if (version !== FORMAT_VERSION) {
    throw refusal(name, 'stale', `it has format version ${version}, and this Contour reads version ${FORMAT_VERSION}`);
  }
  const length = CONTENTS_AT + bytes.readUInt32LE(LENGTH_AT);
  const sizes = `it has ${bytes.length} bytes, and should have ${length}`;
  if (bytes.length !== length) throw refusal(name, bytes.length < length ? 'truncated' : 'corrupt', sizes);
  const compressed = bytes.subarray(CONTENTS_AT);
  if (!checksumOf(compressed).equals(bytes.subarray(CHECKSUM_AT, CONTENTS_AT))) {
    throw refusal(name, 'corrupt', 'its checksum does not match');
  }
  try {
    return brotliDecompressSync(compressed, { maxOutputLength: MOST_CONTENTS });
  } catch {
    throw refusal(name, 'corrupt', 'it cannot be decompressed');
  }
}
