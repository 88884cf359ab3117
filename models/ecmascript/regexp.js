global('RegExp', function RegExp(pattern, flags) {
  const isPattern = isRegExp(pattern);
  if (new.target === undefined && isPattern && flags === undefined && pattern.constructor === $builtin('RegExp'))
    return pattern;
  let source = pattern;
  let letters = flags;
  if ($classOf(pattern) === 'RegExp') {
    source = $slot('source', pattern);
    if (flags === undefined) letters = $slot('flags', pattern);
  } else if (isPattern) {
    source = pattern.source;
    if (flags === undefined) letters = pattern.flags;
  }
  return initializeRegExp(allocateRegExp(prototypeFor(new.target, $builtin('RegExp.prototype'))), source, letters);
});

function isRegExp(value) {
  if (!$isObject(value)) return false;
  const matcher = value[Symbol.match];
  return matcher === undefined ? $classOf(value) === 'RegExp' : !!matcher;
}

function createRegExp(pattern, flags) {
  return initializeRegExp(allocateRegExp($builtin('RegExp.prototype')), pattern, flags);
}

function allocateRegExp(prototype) {
  const regexp = $create('RegExp', prototype);
  $defineData(regexp, 'lastIndex', 0, true, false, false);
  return regexp;
}

function initializeRegExp(regexp, pattern, flags) {
  const source = pattern === undefined ? '' : $toString(pattern);
  const letters = flags === undefined ? '' : $toString(flags);
  $fold('RegExp.validate', source, letters);
  $setSlot('source', regexp, source);
  $setSlot('flags', regexp, letters);
  return regexp;
}

builtin('RegExp.prototype', {
  exec(input) {
    if ($classOf(this) !== 'RegExp') throwTypeError();
    return matchOnce(this, $toString(input));
  },
  test(input) {
    if (!$isObject(this)) throwTypeError();
    const text = $toString(input);
    const exec = this.exec;
    if (exec === $builtin('RegExp.prototype.exec') && $classOf(this) === 'RegExp') {
      const flags = $slot('flags', this);
      if (typeof this.lastIndex === 'number' && !$fold('RegExp.hasFlag', flags, 'gy')) {
        return $fold('RegExp.test', $slot('source', this), flags, text);
      }
    }
    return execWith(exec, this, text) !== null;
  },
  compile(pattern, flags) {
    requireClass(this, 'RegExp');
    if ($classOf(pattern) !== 'RegExp') initializeRegExp(this, pattern, flags);
    else if (flags === undefined) initializeRegExp(this, $slot('source', pattern), $slot('flags', pattern));
    else throwTypeError();
    this.lastIndex = 0;
    return this;
  },
  toString() {
    if (!$isObject(this)) throwTypeError();
    return '/' + $toString(this.source) + '/' + $toString(this.flags);
  },
  get source() {
    if (this === $builtin('RegExp.prototype')) return '(?:)';
    requireClass(this, 'RegExp');
    return $fold('RegExp.source', $slot('source', this), $slot('flags', this));
  },
  get flags() {
    if (!$isObject(this)) throwTypeError();
    const first = (this.hasIndices ? 'd' : '') + (this.global ? 'g' : '') + (this.ignoreCase ? 'i' : '');
    const second = (this.multiline ? 'm' : '') + (this.dotAll ? 's' : '') + (this.unicode ? 'u' : '');
    return first + second + (this.unicodeSets ? 'v' : '') + (this.sticky ? 'y' : '');
  },
  get hasIndices() {
    return regExpFlag(this, 'd');
  },
  get global() {
    return regExpFlag(this, 'g');
  },
  get ignoreCase() {
    return regExpFlag(this, 'i');
  },
  get multiline() {
    return regExpFlag(this, 'm');
  },
  get dotAll() {
    return regExpFlag(this, 's');
  },
  get unicode() {
    return regExpFlag(this, 'u');
  },
  get unicodeSets() {
    return regExpFlag(this, 'v');
  },
  get sticky() {
    return regExpFlag(this, 'y');
  },
});

function regExpFlag(regexp, letter) {
  if ($classOf(regexp) === 'RegExp') return $fold('RegExp.hasFlag', $slot('flags', regexp), letter);
  return regexp === $builtin('RegExp.prototype') ? undefined : throwTypeError();
}

// RegExpExec, once `exec` has been read.
function execWith(exec, regexp, text) {
  if (typeof exec !== 'function') {
    requireClass(regexp, 'RegExp');
    return matchOnce(regexp, text);
  }
  const match = $call(exec, regexp, text);
  if (match !== null && !$isObject(match)) throwTypeError();
  return match;
}

// RegExpBuiltinExec.
function matchOnce(regexp, text) {
  const lastIndex = $fold('toLength', $toNumber(regexp.lastIndex));
  const source = $slot('source', regexp);
  const flags = $slot('flags', regexp);
  const isStateful = $fold('RegExp.hasFlag', flags, 'gy');
  const found = $fold('RegExp.exec', source, flags, text, isStateful ? lastIndex : 0);
  if (found === null || (found === undefined && $anyBoolean())) {
    if (isStateful) regexp.lastIndex = 0;
    return null;
  }
  if (isStateful) regexp.lastIndex = found === undefined ? $anyIndex() : found.end;
  return found === undefined ? anyMatch(source, flags, text) : knownMatch(found, text);
}

function knownMatch(found, text) {
  const match = describeMatch(found.captures, found.start, text, withoutPrototype(found.named));
  if (found.spans !== undefined) addSpans(match, found.spans, withoutPrototype(found.namedSpans));
  return match;
}

function anyMatch(source, flags, text) {
  const groups = anyGroups(source, flags, $either($anyString(), undefined));
  const match = describeMatch(anyCaptures(source, flags), $anyIndex(), text, groups);
  if ($fold('RegExp.hasFlag', flags, 'd')) {
    const span = $either([$anyIndex(), $anyIndex()], undefined);
    addSpans(match, listOfAny(span), anyGroups(source, flags, span));
  }
  return match;
}

function describeMatch(captures, index, text, groups) {
  $defineData(captures, 'index', index, true, true, true);
  $defineData(captures, 'input', text, true, true, true);
  $defineData(captures, 'groups', groups, true, true, true);
  return captures;
}

function addSpans(match, spans, groups) {
  $defineData(spans, 'groups', groups, true, true, true);
  $defineData(match, 'indices', spans, true, true, true);
}

function withoutPrototype(groups) {
  if (groups !== undefined) $setPrototype(groups, null);
  return groups;
}

// The whole match, and then each group, which may not have taken part.
function anyCaptures(source, flags) {
  const captures = [$anyString()];
  const count = $fold('RegExp.captureCount', source, flags);
  for (let index = 1; index <= count; index++) {
    $defineData(captures, $toKey(index), $either($anyString(), undefined), true, true, true);
  }
  return captures;
}

function anyGroups(source, flags, value) {
  const names = $fold('RegExp.groupNames', source, flags);
  if (names === null) return undefined;
  const groups = $create('Object', null);
  if (names === undefined) {
    groups[$anyString()] = value;
    return $either(groups, undefined);
  }
  for (let index = 0; index < names.length; index++) groups[itemAt(names, index)] = value;
  return groups;
}

// The legacy properties tell about the last match of any pattern. Tracking it would make every match a global write.
extend('RegExp', {
  get [Symbol.species]() {
    return this;
  },
  get input() {
    return $anyString();
  },
  set input(text) {
    $toString(text);
  },
  get $_() {
    return $anyString();
  },
  set $_(text) {
    $toString(text);
  },
  get lastMatch() {
    return $anyString();
  },
  set lastMatch(text) {},
  get '$&'() {
    return $anyString();
  },
  set '$&'(text) {},
  get lastParen() {
    return $anyString();
  },
  set lastParen(text) {},
  get '$+'() {
    return $anyString();
  },
  set '$+'(text) {},
  get leftContext() {
    return $anyString();
  },
  set leftContext(text) {},
  get '$`'() {
    return $anyString();
  },
  set '$`'(text) {},
  get rightContext() {
    return $anyString();
  },
  set rightContext(text) {},
  get "$'"() {
    return $anyString();
  },
  set "$'"(text) {},
  get $1() {
    return $anyString();
  },
  set $1(text) {},
  get $2() {
    return $anyString();
  },
  set $2(text) {},
  get $3() {
    return $anyString();
  },
  set $3(text) {},
  get $4() {
    return $anyString();
  },
  set $4(text) {},
  get $5() {
    return $anyString();
  },
  set $5(text) {},
  get $6() {
    return $anyString();
  },
  set $6(text) {},
  get $7() {
    return $anyString();
  },
  set $7(text) {},
  get $8() {
    return $anyString();
  },
  set $8(text) {},
  get $9() {
    return $anyString();
  },
  set $9(text) {},
});
