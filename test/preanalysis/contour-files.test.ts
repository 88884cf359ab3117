import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { InputError } from '../../frontend/input-error.ts';
import { contourFromJson, contourToJson, intersectContours, joinContours } from '../../preanalysis/index.ts';

const SEEDED = { seed: 7, numRuns: 200 };
const FUNCTIONS = ['a.js:1:2', 'a.js:3:4', 'b.js:1:2'];
const ORIGINS = [...FUNCTIONS, 'literal a.js:5:6', 'new a.js:1:2'];
const PLACES = ['x', 'y', '__proto__', 'constructor', '0'];

const setOf = (items, minLength) => fc.shuffledSubarray(items, { minLength }).map((list) => new Set(list));
const boundsOf = (items) =>
  fc.array(fc.tuple(fc.constantFrom(...PLACES), setOf(items, 1))).map((list) => new Map(list));
const contours = fc.constantFrom('functions', 'objects').chain((bounds) => {
  const origins = bounds === 'objects' ? ORIGINS : FUNCTIONS;
  return fc.record({
    source: fc.constant('test'),
    sound: fc.boolean(),
    bounds: fc.constant(bounds),
    callees: boundsOf(FUNCTIONS),
    properties: boundsOf(origins),
    anyProperty: setOf(origins, 0),
    variables: boundsOf(origins),
  });
});

const textOf = (contour) => JSON.stringify(contourToJson(contour));
const reload = (contour) => contourFromJson(JSON.parse(textOf(contour)), 'saved.json');

/** One answer for each place and origin. */
function allowed(contour) {
  const isFree = (origin) => contour.bounds === 'functions' && !FUNCTIONS.includes(origin);
  const has = (bounds, place, origin) => bounds.get(place)?.has(origin) ?? false;
  return PLACES.flatMap((place) =>
    ORIGINS.flatMap((origin) => [
      has(contour.callees, place, origin),
      isFree(origin) || has(contour.variables, place, origin),
      isFree(origin) || has(contour.properties, place, origin) || contour.anyProperty.has(origin),
    ]),
  );
}

test('a saved contour loads as it was', () =>
  fc.assert(
    fc.property(contours, (contour) => {
      assert.equal(allowed(reload(contour)), allowed(contour));
      assert.is(textOf(reload(contour)), textOf(contour));
    }),
    SEEDED,
  ));

const empty = {
  formatVersion: 1,
  source: 'hand',
  sound: false,
  bounds: 'functions',
  callees: {},
  properties: {},
  anyProperty: [],
  variables: {},
};

test('places and origins are written in order', () => {
  const contour = contourFromJson({ ...empty, callees: { b: ['z', 'y'], a: ['x'] } }, 'saved.json');
  assert.is(JSON.stringify(contourToJson(contour).callees), '{"a":["x"],"b":["y","z"]}');
});

test('a long list that places share is written once', () => {
  const long = Array.from({ length: 50 }, (_, index) => `a.js:${index}:99`).sort();
  const contour = contourFromJson({ ...empty, callees: { a: long, b: long } }, 'saved.json');
  const { callees, sets } = contourToJson(contour);
  assert.equal([callees, sets], [{ a: 'set 1', b: 'set 1' }, { 'set 1': long }]);
  assert.equal([...reload(contour).callees.get('b')], long);
});

test('a join allows what either allows, and an intersection what both do', () =>
  fc.assert(
    fc.property(contours, contours, (a, b) => {
      const [inA, inB, join, meet] = [allowed(a), allowed(b), joinContours(a, b), intersectContours(a, b)];
      assert.equal(
        allowed(reload(join)),
        inA.map((yes, i) => yes || inB[i]),
      );
      assert.equal(
        allowed(reload(meet)),
        inA.map((yes, i) => yes && inB[i]),
      );
      assert.equal([join.sound, meet.sound], [a.sound || b.sound, a.sound && b.sound]);
    }),
    SEEDED,
  ));

test('a fault is named with its place', () => {
  const faults = [
    [[], 'a contour must be an object, not a list'],
    [{ ...empty, formatVersion: 2 }, 'formatVersion must be 1, not 2'],
    [{ ...empty, sound: undefined }, 'sound is missing: it must be true or false'],
    [{ ...empty, bounds: 'all' }, 'bounds must be "functions" or "objects", not "all"'],
    [{ ...empty, callees: { 'a.js:1:2': 'f' } }, 'callees["a.js:1:2"] must be a list of strings, not "f"'],
    [{ ...empty, properties: { x: ['f', 3] } }, 'properties["x"][1] must be a string, not 3'],
    [{ ...empty, anyProperty: ['new f'] }, 'anyProperty[0] must be a function, not "new f"'],
    [{ ...empty, calees: {} }, '"calees" is not a key of a contour'],
  ];
  for (const [data, message] of faults) {
    assert.throws(
      () => contourFromJson(data, 'saved.json'),
      (error) => error instanceof InputError && error.message.includes(`saved.json: ${message}`),
    );
  }
});

/** Replaces the value at the end of a random path. */
function damage(data, [choice, ...path], replacement) {
  const keys = typeof data === 'object' && data !== null ? Object.keys(data) : [];
  if (choice === undefined || keys.length === 0) return replacement;
  const entries = keys.map((key, i) => [
    key,
    i === choice % keys.length ? damage(data[key], path, replacement) : data[key],
  ]);
  return Array.isArray(data) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

test('a damaged file is refused as bad input, or else is a contour that can be saved again', () => {
  let refused = 0;
  fc.assert(
    fc.property(contours, fc.array(fc.nat(), { maxLength: 3 }), fc.jsonValue(), (contour, path, replacement) => {
      try {
        const loaded = contourFromJson(damage(contourToJson(contour), path, replacement), 'saved.json');
        assert.is(textOf(reload(loaded)), textOf(loaded));
      } catch (error) {
        assert.instance(error, InputError);
        refused++;
      }
    }),
    SEEDED,
  );
  assert.ok(refused > SEEDED.numRuns / 2);
});

test.run();
