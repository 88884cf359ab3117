import { ANY_HOLE, HOLES, isWord, isWorthKeeping, WORD_HOLE } from '../../models/folds/outlines.ts';
import { union } from './sorted-sets.ts';
import { ANY_TEXT, isNumeric, joinPatterns, matches, mayBeNumeric, overlap, type Pattern } from './wildcards.ts';

/** Enough for all the member names of a large namespace object. */
const MAX_TEXTS = 512;
const MAX_NUMERALS = 8;
/** A loop that appends adds a constant per round, so concatenation gives up on sets early. */
const MAX_CONCATENATIONS = 8;
const MAX_LENGTH = 100_000;
const MAX_TAG_LENGTH = 256;

/** The names that every object or every function inherits, and that reach into the language's own machinery.
 * They stay constants, so that a program's own uses of them are never lost. */
export const SPECIAL_NAMES: ReadonlySet<string> = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  'caller',
  'arguments',
]);

const precedes = (left: string, right: string): boolean => left < right;
const staysConstant = (text: string): boolean => text === '' || SPECIAL_NAMES.has(text);

/** Some constants, perhaps all numeric strings, and perhaps all strings that fit a pattern. Never empty. */
export class Strings {
  static readonly ANY = new Strings([''], true, ANY_TEXT);
  static readonly NUMERIC = new Strings([], true, undefined);

  static readonly #WORD = new Strings([''], true, { ...ANY_TEXT, outline: WORD_HOLE });

  #numerals: boolean | undefined;

  private constructor(
    readonly constants: readonly string[],
    readonly numeric: boolean,
    readonly pattern: Pattern | undefined,
    /** In the keys of an object, the known ones stay apart from the pattern, so that a split can follow each. */
    private readonly listsKeys = false,
  ) {}

  static of(text: string): Strings {
    return new Strings([text], false, undefined);
  }

  /** The normal form: a class that is present, or has too many constants, absorbs them. Undefined if empty. */
  static from(texts: Iterable<string>, numeric = false, pattern?: Pattern): Strings | undefined {
    const constants = [...new Set(texts)].sort();
    return constants.length > 0 || numeric || pattern ? Strings.#normalize(constants, numeric, pattern) : undefined;
  }

  /** All the strings that fit an outline. */
  static ofOutline(outline: string): Strings {
    const holes = { [WORD_HOLE]: Strings.#WORD, [ANY_HOLE]: Strings.ANY } as Record<string, Strings>;
    const parts = outline.split(HOLES).map((part) => (HOLES.test(part) ? holes[part] : Strings.of(part)));
    return parts.reduce((whole, part) => whole.concat(part));
  }

  static ofKeys(names: readonly string[], numeric: boolean, pattern: Pattern | undefined): Strings | undefined {
    return pattern ? Strings.#normalize(names.toSorted(), numeric, pattern, true) : Strings.from(names, numeric);
  }

  static #normalize(constants: readonly string[], numeric: boolean, pattern?: Pattern, listsKeys = false): Strings {
    if (!numeric && !pattern && constants.length <= MAX_NUMERALS) return new Strings(constants, false, undefined);
    const numerals = constants.filter(isNumeric).length;
    const absorbsNumerals = numeric || numerals > MAX_NUMERALS;
    const isText = (text: string): boolean => !staysConstant(text) && !isNumeric(text);
    const absorbsTexts =
      (pattern !== undefined && !listsKeys) ||
      (constants.length > MAX_TEXTS && constants.filter(isText).length > MAX_TEXTS);
    const kept = constants.filter((text) => {
      if (!isText(text)) return !absorbsNumerals || !isNumeric(text);
      if (absorbsTexts) pattern = joinPatterns(pattern, { prefix: text, suffix: text, outline: text });
      return !absorbsTexts;
    });
    return new Strings(kept, absorbsNumerals, pattern, pattern !== undefined && !absorbsTexts);
  }

  get isFinite(): boolean {
    return !this.numeric && !this.pattern;
  }

  /** The only member, if there is just one. */
  get single(): string | undefined {
    return this.constants.length === 1 && this.isFinite ? this.constants[0] : undefined;
  }

  /** An outline that all members fit. */
  get outline(): string {
    const { constants, numeric, pattern, single } = this;
    if (single !== undefined) return single;
    if (pattern?.outline !== undefined && constants.length === 0 && !numeric) return pattern.outline;
    const areWords = constants.every(isWord) && (!pattern || isWord(pattern.outline ?? ANY_HOLE));
    return areWords ? WORD_HOLE : this.#hull().prefix + ANY_HOLE;
  }

  has(text: string): boolean {
    if (this.constants.includes(text)) return true;
    return (this.numeric && isNumeric(text)) || (this.pattern !== undefined && matches(this.pattern, text));
  }

  join(other: Strings): Strings {
    if (this === other) return this;
    if (
      this.pattern === ANY_TEXT &&
      this.numeric &&
      !this.listsKeys &&
      other.constants.every((text) => !staysConstant(text) || this.constants.includes(text))
    )
      return this;
    const constants = union(this.constants, other.constants, precedes);
    const numeric = this.numeric || other.numeric;
    const pattern = joinPatterns(this.pattern, other.pattern);
    const listsKeys = pattern !== undefined && [this, other].every((side) => side.listsKeys || !side.pattern);
    const sameClasses = numeric === this.numeric && pattern === this.pattern && listsKeys === this.listsKeys;
    if (sameClasses && constants === this.constants) return this;
    if (!numeric && !pattern && constants.length <= MAX_TEXTS && !(this.#hasNumerals && other.#hasNumerals)) {
      return constants === other.constants ? other : new Strings(constants, false, undefined);
    }
    const joined = Strings.#normalize(constants, numeric, pattern, listsKeys);
    const absorbed =
      joined.numeric === this.numeric && joined.pattern === this.pattern && joined.listsKeys === this.listsKeys;
    return absorbed && joined.constants.length === this.constants.length ? this : joined;
  }

  get #hasNumerals(): boolean {
    return (this.#numerals ??= this.constants.some(isNumeric));
  }

  overlaps(other: Strings): boolean {
    if (this.numeric && other.numeric) return true;
    if (this.pattern && other.pattern && overlap(this.pattern, other.pattern)) return true;
    return this.constants.some((text) => other.has(text)) || other.constants.some((text) => this.has(text));
  }

  without(text: string): Strings | undefined {
    if (!this.constants.includes(text)) return this;
    const rest = this.constants.filter((constant) => constant !== text);
    return rest.length > 0 || !this.isFinite
      ? new Strings(rest, this.numeric, this.pattern, this.listsKeys)
      : undefined;
  }

  /** Each constant alone, then what is left. */
  parts(): Strings[] {
    const parts = this.constants.map((text) => Strings.of(text));
    const rest = this.listsKeys ? { ...this.pattern!, except: new Set(this.constants) } : this.pattern;
    return this.isFinite ? parts : [...parts, new Strings([], this.numeric, rest)];
  }

  /** `isOnce` says that the concatenation runs just once, so that an unknown operand is one fixed text. */
  concat(other: Strings, isOnce = false): Strings {
    if (this.single === '') return other;
    if (other.single === '') return this;
    if (this.isFinite && other.isFinite && this.constants.length * other.constants.length <= MAX_CONCATENATIONS) {
      const texts = this.constants.flatMap((head) => other.constants.map((tail) => head + tail));
      if (texts.every((text) => text.length <= MAX_LENGTH)) return Strings.from(texts)!;
    }
    const left = this.#hull();
    const right = other.#hull();
    const outline = this.outline + other.outline;
    const pattern = {
      outline: isWorthKeeping(outline) ? outline : undefined,
      prefix: (this.single === undefined ? left.prefix : this.single + right.prefix).slice(0, MAX_LENGTH),
      suffix: (other.single === undefined ? right.suffix : left.suffix + other.single).slice(-MAX_LENGTH),
    };
    const [known, unknown] = this.single === undefined ? [other, this] : [this, other];
    const isTagged = known.single !== undefined && known.single.length < MAX_TAG_LENGTH && !mayBeNumeric(pattern);
    if (isTagged && unknown.#core) return new Strings([], false, { ...pattern, core: unknown.#core });
    if (isTagged && isOnce && !unknown.isFinite && unknown.#hull().prefix === '' && unknown.#hull().suffix === '') {
      return new Strings([], false, { ...pattern, core: {} });
    }
    return new Strings(this.has('') && other.has('') ? [''] : [], mayBeNumeric(pattern), pattern);
  }

  get #core(): object | undefined {
    const isLone = this.constants.length === 0 && !this.numeric;
    return isLone && this.pattern!.prefix.length + this.pattern!.suffix.length < MAX_TAG_LENGTH
      ? this.pattern!.core
      : undefined;
  }

  /** The prefix and suffix that all members share. */
  #hull(): Pattern {
    let hull = this.numeric ? ANY_TEXT : this.pattern;
    for (const text of this.constants) hull = joinPatterns(hull, { prefix: text, suffix: text });
    return hull!;
  }
}
