global('String', function String(value) {
  if (new.target !== undefined) {
    return wrapPrimitive(arguments.length === 0 ? '' : $toString(value), new.target, $builtin('String.prototype'));
  }
  if (arguments.length === 0) return '';
  return typeof value === 'symbol' ? describeSymbol(value) : $toString(value);
});

extend('String', {
  fromCharCode(code) {
    let text = '';
    for (let index = 0; index < arguments.length; index++)
      text += $fold('String.fromCharCode', $toNumber(arguments[index]));
    return text;
  },
  fromCodePoint(code) {
    let text = '';
    for (let index = 0; index < arguments.length; index++)
      text += $fold('String.fromCodePoint', $toNumber(arguments[index]));
    return text;
  },
  raw(template, ...substitutions) {
    const pieces = $toObject($toObject(template).raw);
    const count = lengthOf(pieces);
    let text = '';
    for (let index = 0; index < count; index++) {
      text += $toString(pieces[index]);
      if (index + 1 < count && index < substitutions.length) text += $toString(itemAt(substitutions, index));
    }
    return text;
  },
});

// The receiver of a string method, which may be anything but undefined or null.
function receiverText(value) {
  if (value === undefined || value === null) throwTypeError();
  return $toString(value);
}

function searchText(value) {
  if (isRegExp(value)) throwTypeError();
  return $toString(value);
}

function thisString(value) {
  return typeof value === 'string' ? value : unwrapPrimitive(value, 'String');
}

builtin('String.prototype', { length: constant(0) }, { class: 'String', slots: { primitive: '' } });

extend('String.prototype', {
  at(index) {
    return $fold('String.at', receiverText(this), $toNumber(index));
  },
  charAt(index) {
    return $fold('String.charAt', receiverText(this), $toNumber(index));
  },
  charCodeAt(index) {
    return $fold('String.charCodeAt', receiverText(this), $toNumber(index));
  },
  codePointAt(index) {
    return $fold('String.codePointAt', receiverText(this), $toNumber(index));
  },
  concat(item) {
    let text = receiverText(this);
    for (let index = 0; index < arguments.length; index++) text += $toString(itemAt(arguments, index));
    return text;
  },
  endsWith(sought, end = undefined) {
    return $fold('String.endsWith', receiverText(this), searchText(sought), optionalNumber(end));
  },
  includes(sought, start = undefined) {
    return $fold('String.includes', receiverText(this), searchText(sought), $toNumber(start));
  },
  startsWith(sought, start = undefined) {
    return $fold('String.startsWith', receiverText(this), searchText(sought), $toNumber(start));
  },
  indexOf(sought, start = undefined) {
    return $fold('String.indexOf', receiverText(this), $toString(sought), $toNumber(start));
  },
  lastIndexOf(sought, start = undefined) {
    return $fold('String.lastIndexOf', receiverText(this), $toString(sought), $toNumber(start));
  },
  isWellFormed() {
    return $fold('String.isWellFormed', receiverText(this));
  },
  toWellFormed() {
    return $fold('String.toWellFormed', receiverText(this));
  },
  localeCompare(other, locales = undefined, options = undefined) {
    const isSame = receiverText(this) === $toString(other);
    readLocaleSettings(locales, options);
    return isSame ? 0 : $anyNumber();
  },
  normalize(form = undefined) {
    return $fold('String.normalize', receiverText(this), form === undefined ? 'NFC' : $toString(form));
  },
  padEnd(width, filler = undefined) {
    const text = receiverText(this);
    const length = $toNumber(width);
    return length > text.length
      ? $fold('String.padEnd', text, length, filler === undefined ? ' ' : $toString(filler))
      : text;
  },
  padStart(width, filler = undefined) {
    const text = receiverText(this);
    const length = $toNumber(width);
    return length > text.length
      ? $fold('String.padStart', text, length, filler === undefined ? ' ' : $toString(filler))
      : text;
  },
  repeat(count) {
    return $fold('String.repeat', receiverText(this), $toNumber(count));
  },
  slice(start, end) {
    return $fold('String.slice', receiverText(this), $toNumber(start), optionalNumber(end));
  },
  substr(start, length) {
    return $fold('String.substr', receiverText(this), $toNumber(start), optionalNumber(length));
  },
  substring(start, end) {
    return $fold('String.substring', receiverText(this), $toNumber(start), optionalNumber(end));
  },
  toLowerCase() {
    return $fold('String.toLowerCase', receiverText(this));
  },
  toUpperCase() {
    return $fold('String.toUpperCase', receiverText(this));
  },
  toLocaleLowerCase(locales = undefined) {
    const text = receiverText(this);
    readLocaleSettings(locales, undefined);
    return $fold('String.toLocaleLowerCase', text);
  },
  toLocaleUpperCase(locales = undefined) {
    const text = receiverText(this);
    readLocaleSettings(locales, undefined);
    return $fold('String.toLocaleUpperCase', text);
  },
  trim() {
    return $fold('String.trim', receiverText(this));
  },
  trimStart() {
    return $fold('String.trimStart', receiverText(this));
  },
  trimEnd() {
    return $fold('String.trimEnd', receiverText(this));
  },
  trimLeft: String.prototype.trimStart,
  trimRight: String.prototype.trimEnd,
  toString() {
    return thisString(this);
  },
  valueOf() {
    return thisString(this);
  },
  [Symbol.iterator]() {
    return newStringIterator(receiverText(this));
  },
});

// The methods that hand the work to their pattern, if it can do it.
extend('String.prototype', {
  match(pattern) {
    const method = patternMethod(this, pattern, Symbol.match);
    if (method !== undefined) return $call(method, pattern, this);
    const text = $toString(this);
    return createRegExp(pattern, undefined)[Symbol.match](text);
  },
  matchAll(pattern) {
    requireGlobalPattern(this, pattern);
    const method = patternMethod(this, pattern, Symbol.matchAll);
    if (method !== undefined) return $call(method, pattern, this);
    const text = $toString(this);
    return createRegExp(pattern, 'g')[Symbol.matchAll](text);
  },
  search(pattern) {
    const method = patternMethod(this, pattern, Symbol.search);
    if (method !== undefined) return $call(method, pattern, this);
    const text = $toString(this);
    return createRegExp(pattern, undefined)[Symbol.search](text);
  },
  replace(pattern, replacement) {
    const method = patternMethod(this, pattern, Symbol.replace);
    if (method !== undefined) return $call(method, pattern, this, replacement);
    const text = $toString(this);
    const sought = $toString(pattern);
    if (typeof replacement === 'function') return replaceOccurrences(text, sought, replacement, false);
    return $fold('String.replace', text, sought, $toString(replacement));
  },
  replaceAll(pattern, replacement) {
    requireGlobalPattern(this, pattern);
    const method = patternMethod(this, pattern, Symbol.replace);
    if (method !== undefined) return $call(method, pattern, this, replacement);
    const text = $toString(this);
    const sought = $toString(pattern);
    if (typeof replacement === 'function') return replaceOccurrences(text, sought, replacement, true);
    return $fold('String.replaceAll', text, sought, $toString(replacement));
  },
  split(separator, limit) {
    const method = patternMethod(this, separator, Symbol.split);
    if (method !== undefined) return $call(method, separator, this, limit);
    const text = $toString(this);
    const count = splitLimit(limit);
    if (separator === undefined) return count === 0 ? [] : [text];
    return $fold('String.split', text, $toString(separator), count) ?? listOfAny($anyString());
  },
});

function patternMethod(receiver, pattern, key) {
  if (receiver === undefined || receiver === null) throwTypeError();
  return pattern === undefined || pattern === null ? undefined : (pattern[key] ?? undefined);
}

function requireGlobalPattern(receiver, pattern) {
  if (receiver === undefined || receiver === null) throwTypeError();
  if (isRegExp(pattern) && !$fold('RegExp.hasFlag', receiverText(pattern.flags), 'g')) throwTypeError();
}

function splitLimit(limit) {
  return limit === undefined ? 4294967295 : $toNumber(limit) >>> 0;
}

function replaceOccurrences(text, sought, replacer, isRepeated) {
  let result = '';
  let copied = 0;
  let position = $fold('String.indexOf', text, sought, 0);
  while (position >= 0) {
    result += $fold('String.slice', text, copied, position) + $toString(replacer(sought, position, text));
    copied = position + sought.length;
    const next = sought === '' ? copied + 1 : copied;
    position = isRepeated && next <= text.length ? $fold('String.indexOf', text, sought, next) : -1;
  }
  return result + $fold('String.slice', text, copied);
}

// The HTML methods of Annex B.
extend('String.prototype', {
  anchor(name) {
    return htmlElementWith(this, 'a', 'name', name);
  },
  fontcolor(color) {
    return htmlElementWith(this, 'font', 'color', color);
  },
  fontsize(size) {
    return htmlElementWith(this, 'font', 'size', size);
  },
  link(url) {
    return htmlElementWith(this, 'a', 'href', url);
  },
  big() {
    return '<big>' + receiverText(this) + '</big>';
  },
  blink() {
    return '<blink>' + receiverText(this) + '</blink>';
  },
  bold() {
    return '<b>' + receiverText(this) + '</b>';
  },
  fixed() {
    return '<tt>' + receiverText(this) + '</tt>';
  },
  italics() {
    return '<i>' + receiverText(this) + '</i>';
  },
  small() {
    return '<small>' + receiverText(this) + '</small>';
  },
  strike() {
    return '<strike>' + receiverText(this) + '</strike>';
  },
  sub() {
    return '<sub>' + receiverText(this) + '</sub>';
  },
  sup() {
    return '<sup>' + receiverText(this) + '</sup>';
  },
});

function htmlElementWith(receiver, tag, attribute, value) {
  const content = receiverText(receiver);
  const quoted = $fold('String.replaceAll', $toString(value), '"', '&quot;');
  return '<' + tag + ' ' + attribute + '="' + quoted + '">' + content + '</' + tag + '>';
}
