// The methods that strings hand their work to. For an ordinary pattern one fold does it all; otherwise each follows
// the steps that V8 takes, which a program can observe.
extend('RegExp.prototype', {
  [Symbol.match](input) {
    if (!$isObject(this)) throwTypeError();
    const text = $toString(input);
    if (!isOrdinaryRegExp(this)) return this.global ? matchEvery(this, text) : execWith(this.exec, this, text);
    const flags = $slot('flags', this);
    if (!$fold('RegExp.hasFlag', flags, 'g')) return matchOnce(this, text);
    this.lastIndex = 0;
    const matches = $fold('RegExp.matchEvery', $slot('source', this), flags, text);
    return matches === undefined ? $either(null, listOfAny($anyString())) : matches;
  },
  [Symbol.matchAll](input) {
    if (!$isObject(this)) throwTypeError();
    const text = $toString(input);
    const constructor = speciesConstructor(this, RegExp);
    const flags = $toString(this.flags);
    const matcher = new constructor(this, flags);
    matcher.lastIndex = $fold('toLength', $toNumber(this.lastIndex));
    const iterator = $create('RegExp String Iterator', RegExpStringIteratorPrototype);
    $setSlot('matcher', iterator, matcher);
    $setSlot('text', iterator, text);
    $setSlot('flags', iterator, flags);
    return iterator;
  },
  [Symbol.replace](input, replacement) {
    if (!$isObject(this)) throwTypeError();
    const text = $toString(input);
    const replacer = typeof replacement === 'function' ? replacement : $toString(replacement);
    if (!isOrdinaryRegExp(this)) return replaceByExec(this, text, replacer);
    const source = $slot('source', this);
    const flags = $slot('flags', this);
    if ($fold('RegExp.hasFlag', flags, 'y')) return replaceByExec(this, text, replacer);
    if ($fold('RegExp.hasFlag', flags, 'g')) this.lastIndex = 0;
    if (typeof replacer === 'string') return $fold('RegExp.replace', source, flags, text, replacer);
    if ($fold('RegExp.groupNames', source, flags) !== null) return replaceByExec(this, text, replacer);
    return replaceByCalls(source, flags, text, replacer);
  },
  [Symbol.search](input) {
    if (!$isObject(this)) throwTypeError();
    const text = $toString(input);
    const lastIndex = this.lastIndex;
    if (isOrdinaryRegExp(this) && $ownAttribute('writable', this, 'lastIndex')) {
      return $fold('RegExp.search', $slot('source', this), $slot('flags', this), text);
    }
    if (!$sameValue(lastIndex, 0)) this.lastIndex = 0;
    const match = execWith(this.exec, this, text);
    if (!$sameValue(this.lastIndex, lastIndex)) this.lastIndex = lastIndex;
    return match === null ? -1 : match.index;
  },
  [Symbol.split](input, limit) {
    if (!$isObject(this)) throwTypeError();
    const text = $toString(input);
    const constructor = speciesConstructor(this, RegExp);
    if (constructor !== RegExp || !isOrdinaryRegExp(this) || $hasOwn(this, Symbol.match)) {
      return splitByExec(this, constructor, text, limit);
    }
    const source = $slot('source', this);
    const flags = $slot('flags', this);
    const pieces = $fold('RegExp.split', source, flags, text, splitLimit(limit));
    if (pieces !== undefined) return pieces;
    return listOfAny(
      $fold('RegExp.captureCount', source, flags) === 0 ? $anyString() : $either($anyString(), undefined),
    );
  },
});

// Whether nothing that the methods above read has been replaced.
function isOrdinaryRegExp(regexp) {
  const prototype = $builtin('RegExp.prototype');
  if (
    !($hasOwn(prototype, 'flags') && $hasOwn(prototype, 'unicode')) ||
    $ownAttribute('get', prototype, 'flags') !== $builtin('get RegExp.prototype.flags') ||
    $ownAttribute('get', prototype, 'unicode') !== $builtin('get RegExp.prototype.unicode')
  ) {
    // Engines differ in which of the two they ask for, and when.
    while ($anyBoolean()) $toString($anyBoolean() ? regexp.flags : !regexp.unicode);
    return false;
  }
  return (
    $classOf(regexp) === 'RegExp' &&
    $getPrototype(regexp) === prototype &&
    typeof regexp.lastIndex === 'number' &&
    !($hasOwn(regexp, 'exec') || $hasOwn(regexp, 'flags') || $hasOwn(regexp, 'global') || $hasOwn(regexp, 'unicode')) &&
    $hasOwn(prototype, 'exec') &&
    $ownAttribute('value', prototype, 'exec') === $builtin('RegExp.prototype.exec') &&
    $hasOwn(prototype, 'global') &&
    $ownAttribute('get', prototype, 'global') === $builtin('get RegExp.prototype.global')
  );
}

// After an empty match, the next search has to start one character on.
function skipEmptyMatch(regexp, matched, text, isUnicode) {
  if (matched === '')
    regexp.lastIndex = $fold('advanceIndex', text, $fold('toLength', $toNumber(regexp.lastIndex)), isUnicode);
}

function matchEvery(regexp, text) {
  const isUnicode = !!regexp.unicode || !!regexp.unicodeSets;
  regexp.lastIndex = 0;
  const matches = [];
  for (;;) {
    const match = execWith(regexp.exec, regexp, text);
    if (match === null) return matches.length === 0 ? null : matches;
    const matched = $toString(match[0]);
    appendItem(matches, matched);
    skipEmptyMatch(regexp, matched, text, isUnicode);
  }
}

builtin(
  'RegExpStringIteratorPrototype',
  {
    next() {
      requireClass(this, 'RegExp String Iterator');
      const matcher = $slot('matcher', this);
      const text = $slot('text', this);
      const flags = $slot('flags', this);
      const match = $slot('isDone', this) ? null : execWith(matcher.exec, matcher, text);
      if (match === null || !$fold('RegExp.hasFlag', flags, 'g')) $setSlot('isDone', this, true);
      else skipEmptyMatch(matcher, $toString(match[0]), text, $fold('RegExp.hasFlag', flags, 'uv'));
      return match === null ? { value: undefined, done: true } : { value: match, done: false };
    },
    [Symbol.toStringTag]: readonly('RegExp String Iterator'),
  },
  { prototype: IteratorPrototype },
);

function replaceByCalls(source, flags, text, replacer) {
  const calls = $fold('RegExp.replacerArguments', source, flags, text);
  if (calls === undefined) {
    const args = anyCaptures(source, flags);
    appendItem(args, $anyIndex());
    appendItem(args, text);
    while ($anyBoolean()) $toString($apply(replacer, undefined, args));
    return $anyString();
  }
  let result = '';
  let copied = 0;
  for (let index = 0; index < calls.length; index++) {
    const args = itemAt(calls, index);
    const position = args[args.length - 2];
    result += $fold('String.slice', text, copied, position) + $toString($apply(replacer, undefined, args));
    copied = position + args[0].length;
  }
  return result + $fold('String.slice', text, copied);
}

function replaceByExec(regexp, text, replacer) {
  const matches = collectMatches(regexp, text);
  let result = '';
  let copied = 0;
  for (let index = 0; index < matches.length; index++) {
    const match = itemAt(matches, index);
    const count = lengthOf(match);
    const matched = $toString(match[0]);
    const position = $fold('clampIndex', $toNumber(match.index), text.length);
    const captures = [matched];
    for (let group = 1; group < count; group++) {
      const capture = match[group];
      appendItem(captures, capture === undefined ? undefined : $toString(capture));
    }
    const inserted = replacementFor(replacer, captures, position, text, match.groups);
    if (position < copied) continue;
    result += $fold('String.slice', text, copied, position) + inserted;
    copied = position + matched.length;
  }
  return result + $fold('String.slice', text, copied);
}

function collectMatches(regexp, text) {
  const isGlobal = !!regexp.global;
  const isUnicode = isGlobal && !!regexp.unicode;
  if (isGlobal) regexp.lastIndex = 0;
  const matches = [];
  for (;;) {
    const match = execWith(regexp.exec, regexp, text);
    if (match === null) return matches;
    appendItem(matches, match);
    if (!isGlobal) return matches;
    skipEmptyMatch(regexp, $toString(match[0]), text, isUnicode);
  }
}

function replacementFor(replacer, captures, position, text, groups) {
  if (typeof replacer === 'string') {
    return fillTemplate(replacer, captures, position, text, groups === undefined ? undefined : $toObject(groups));
  }
  appendItem(captures, position);
  appendItem(captures, text);
  if (groups !== undefined) appendItem(captures, groups);
  return $toString($apply(replacer, undefined, captures));
}

// GetSubstitution. The fold describes the kinds of part.
function fillTemplate(template, captures, position, text, groups) {
  const parts = $fold('RegExp.templateParts', template, captures.length - 1, groups !== undefined);
  if (parts === undefined) {
    while (groups !== undefined && $anyBoolean()) $toString(groups[$anyString()]);
    return $anyString();
  }
  let result = '';
  for (let index = 0; index < parts.length; index++) {
    const part = itemAt(parts, index);
    if (typeof part === 'string') result += part;
    else if (part === -1) result += $fold('String.slice', text, 0, position);
    else if (part === -2) result += $fold('String.slice', text, position + captures[0].length);
    else {
      const capture = typeof part === 'number' ? captures[part] : groups[part[0]];
      if (capture !== undefined) result += $toString(capture);
    }
  }
  return result;
}

function splitByExec(regexp, constructor, text, limit) {
  const flags = $toString(regexp.flags);
  const isUnicode = $fold('RegExp.hasFlag', flags, 'uv');
  const splitter = new constructor(regexp, $fold('RegExp.hasFlag', flags, 'y') ? flags : flags + 'y');
  const count = splitLimit(limit);
  if (count === 0) return [];
  if (text === '') return execWith(splitter.exec, splitter, text) === null ? [text] : [];
  const pieces = [];
  let start = 0;
  let position = 0;
  while (position < text.length) {
    splitter.lastIndex = position;
    const match = execWith(splitter.exec, splitter, text);
    const end = match === null ? start : $fold('clampIndex', $toNumber(splitter.lastIndex), text.length);
    if (end === start) {
      position = $fold('advanceIndex', text, position, isUnicode);
      continue;
    }
    appendItem(pieces, $fold('String.slice', text, start, position));
    if (pieces.length === count) return pieces;
    const captureCount = lengthOf(match);
    for (let group = 1; group < captureCount; group++) {
      appendItem(pieces, match[group]);
      if (pieces.length === count) return pieces;
    }
    position = start = end;
  }
  appendItem(pieces, $fold('String.slice', text, start));
  return pieces;
}
