// The baseline analyzes these once per object, for all the sites that convert a large set.

function primitiveByDefault(object) {
  return $toPrimitive('default', object);
}

function primitiveForNumber(object) {
  return $toPrimitive('number', object);
}

function primitiveForString(object) {
  return $toPrimitive('string', object);
}
