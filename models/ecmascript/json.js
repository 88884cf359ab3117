global('JSON', {
  parse(text, reviver) {
    const parsed = $fold('JSON.parse', $toString(text));
    if (typeof reviver !== 'function') return parsed === undefined ? unknownData() : parsed;
    return parsed === undefined ? reviveUnknown(reviver) : revive({ '': parsed }, '', reviver);
  },
  stringify(value, replacer, space) {
    const transform = typeof replacer === 'function' ? replacer : undefined;
    const names = transform === undefined && isArray(replacer) ? allowedJsonNames(replacer) : undefined;
    const format = { transform, names, gap: space === undefined ? '' : jsonGap(space) };
    return serializeJson(format, { '': value }, '', value, '', undefined);
  },
  [Symbol.toStringTag]: readonly('JSON'),
});

// InternalizeJSONProperty.
function revive(holder, key, reviver) {
  const value = holder[key];
  if (isArray(value)) {
    const length = lengthOf(value);
    for (let index = 0; index < length; index++) reviveMember(value, $toString(index), reviver);
  } else if ($isObject(value)) {
    const names = enumerableNamesOf(value);
    for (let index = 0; index < names.length; index++) reviveMember(value, itemAt(names, index), reviver);
  }
  return callReviver(reviver, holder, key, value);
}

// An engine that has `JSON.rawJSON` also tells the reviver the text of a primitive.
function callReviver(reviver, holder, key, value) {
  if (!$hasOwn(JSON, 'rawJSON')) return $call(reviver, holder, key, value);
  return $call(reviver, holder, key, value, $isObject(value) || $anyBoolean() ? {} : { source: $anyString() });
}

function reviveMember(holder, key, reviver) {
  const revived = revive(holder, key, reviver);
  if (revived === undefined) tryDelete(holder, key);
  else tryCreateData(holder, key, revived);
}

// Builds its own containers, so that what this reviver returns does not show up in all other unknown data.
function reviveUnknown(reviver) {
  let value = unknownData();
  while ($anyBoolean()) {
    const object = {};
    $defineData(object, $anyString(), value, true, true, true);
    const container = $either(object, listOfAny(value));
    value = $either(container, callReviver(reviver, container, $anyString(), value));
  }
  return callReviver(reviver, { '': value }, '', value);
}

function allowedJsonNames(replacer) {
  const length = lengthOf(replacer);
  const names = [];
  for (let index = 0; index < length; index++) {
    const item = replacer[index];
    const className = $classOf(item);
    if (typeof item !== 'string' && typeof item !== 'number' && className !== 'String' && className !== 'Number')
      continue;
    const name = $toString(item);
    if (!listIncludes(names, name)) appendItem(names, name);
  }
  return names;
}

function jsonGap(space) {
  if (typeof space === 'number' || $classOf(space) === 'Number') {
    return $fold('String.repeat', ' ', $fold('clampIndex', $toNumber(space), 10));
  }
  return typeof space === 'string' || $classOf(space) === 'String'
    ? $fold('String.slice', $toString(space), 0, 10)
    : '';
}

// SerializeJSONProperty. `ancestors` is the chain of the objects being written.
function serializeJson(format, holder, key, member, indent, ancestors) {
  let value = member;
  if ($isObject(value) || typeof value === 'bigint') {
    const toJSON = value.toJSON;
    if (typeof toJSON === 'function') value = $call(toJSON, value, key);
  }
  if (format.transform !== undefined) value = $call(format.transform, holder, key, value);
  if (typeof value !== 'object' || value === null) return serializeJsonPrimitive(value);
  if ($hasSlot('rawJson', value)) return $slot('rawJson', value);
  if ($hasSlot('primitive', value) && $classOf(value) !== 'SymbolObject') {
    if ($classOf(value) === 'Number') return serializeJsonPrimitive($toNumber(value));
    return serializeJsonPrimitive($classOf(value) === 'String' ? $toString(value) : $slot('primitive', value));
  }
  for (let link = ancestors; link !== undefined; link = link.outer) if (link.object === value) throwTypeError();

  const chain = { object: value, outer: ancestors };
  const inner = indent + format.gap;
  const lineStart = format.gap === '' ? '' : '\n' + inner;
  const names = isArray(value) ? undefined : (format.names ?? enumerableNamesOf(value));
  const count = names === undefined ? lengthOf(value) : names.length;
  let body = '';
  for (let index = 0; index < count; index++) {
    const name = names === undefined ? $toString(index) : itemAt(names, index);
    const text = serializeJson(format, value, name, value[name], inner, chain);
    if (text === undefined && names !== undefined) continue;
    const label = names === undefined ? '' : $fold('JSON.stringify', name) + (format.gap === '' ? ':' : ': ');
    body += (body === '' ? '' : ',') + lineStart + label + (text ?? 'null');
  }
  if (body !== '' && format.gap !== '') body += '\n' + indent;
  return names === undefined ? '[' + body + ']' : '{' + body + '}';
}

function serializeJsonPrimitive(value) {
  if (typeof value === 'bigint') throwTypeError();
  if (value === undefined || typeof value === 'symbol' || typeof value === 'function') return undefined;
  return $fold('JSON.stringify', value);
}
