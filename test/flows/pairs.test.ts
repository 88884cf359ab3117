import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EXTENSION_PAIRS } from './pairs/extensions.ts';
import { NODE_PAIRS } from './pairs/node.ts';
import { PAGE_PAIRS } from './pairs/pages.ts';
import { flowsIn, kindsOf, twinsOf } from './support.ts';

// The callbacks that Promise.all gives its promises share one context, so their results are mixed.
const KNOWN_FALSE_ALARMS = ['await and Promise.all'];

for (const { title, flow, files } of [...PAGE_PAIRS, ...NODE_PAIRS, ...EXTENSION_PAIRS]) {
  test(`${flow}: ${title}`, () => {
    const [leaking, harmless] = twinsOf(files).map((twin) => flowsIn(twin));
    assert.equal([leaking.values, harmless.values], ['all', 'all']);
    assert.ok(kindsOf(leaking).includes(flow), `found only [${kindsOf(leaking)}]`);
    assert.equal(kindsOf(harmless), KNOWN_FALSE_ALARMS.includes(title) ? [flow] : []);
  });
}

test.run();
