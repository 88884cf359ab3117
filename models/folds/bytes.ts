import { callMethod, fold, GIVE_UP, type Folded, type FoldTable } from './fold.ts';

/** A buffer's content is a string with one character per byte, so it widens like any string. Each write makes one. */
const MAX_KNOWN_BYTES = 512;

function view<Result>(bytes: string, use: (view: DataView, buffer: Buffer) => Result): Result {
  const buffer = Buffer.from(bytes, 'latin1');
  return use(new DataView(buffer.buffer, buffer.byteOffset, buffer.length), buffer);
}

/** Values that were joined can be combined in ways that no run has, and Node 20 has no `Float16` to ask. */
const ifPossible = (access: () => Folded): Folded => {
  try {
    return access();
  } catch {
    return GIVE_UP;
  }
};

const accessorOf = (type: string): string => type.replace('Clamped', '');

const read = (bytes: string, type: string, offset: number, littleEndian: boolean): Folded =>
  ifPossible(() => view(bytes, (data) => callMethod(data, `get${accessorOf(type)}`, [offset, littleEndian])));

const write = (bytes: string, type: string, offset: number, littleEndian: boolean, value: number | bigint): Folded =>
  ifPossible(() =>
    view(bytes, (data, buffer) => {
      const stored = type === 'Uint8Clamped' ? Uint8ClampedArray.of(Number(value))[0] : value;
      callMethod(data, `set${accessorOf(type)}`, [offset, stored, littleEndian]);
      return buffer.toString('latin1');
    }),
  );

export const BYTE_FOLDS: FoldTable = {
  'bytes.resize': fold('string', (bytes: string, length: number) =>
    length > MAX_KNOWN_BYTES ? GIVE_UP : bytes.slice(0, length).padEnd(length, '\0'),
  ),
  'bytes.readNumber': fold('number', read),
  'bytes.readBigInt': fold('bigint', read),
  'bytes.write': fold('string', write),
  /** Lays `part` over the bytes from the offset on. */
  'bytes.overwrite': fold(
    'string',
    (bytes: string, offset: number, part: string) => bytes.slice(0, offset) + part + bytes.slice(offset + part.length),
  ),
  /** How many elements of the size fit between two offsets. */
  'bytes.count': fold('index', (from: number, to: number, size: number) => Math.max(Math.floor((to - from) / size), 0)),
  /** Whether a number is a position in a typed array of that length. */
  isElementIndex: fold(
    'boolean',
    (index: number, length: number) => Number.isInteger(index) && !Object.is(index, -0) && index >= 0 && index < length,
  ),
};
