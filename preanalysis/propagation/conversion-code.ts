import type { IRFunction } from '../../frontend/ir/functions.ts';
import { THIS } from '../../frontend/ir/instructions.ts';
import { glueFunction } from '../../frontend/modules/glue.ts';
import { TextFile } from '../../frontend/source-file.ts';

const NAME = '(conversion)';

/** Gives what `Symbol.toPrimitive`, `valueOf` and `toString` of its receiver may return. */
export const conversionFunction = (): IRFunction =>
  glueFunction(new TextFile(NAME, NAME, '', 'model'), NAME, NAME, (b) => {
    const at = b.range;
    const hints = ['default', 'number', 'string'].map((hint) => b.constant(hint, at));
    const results = [
      b.call(b.get(THIS, b.builtin('Symbol.toPrimitive', at), at), THIS, [b.intrinsic('either', hints, at)], at),
      b.call(b.get(THIS, 'valueOf', at), THIS, [], at),
      b.call(b.get(THIS, 'toString', at), THIS, [], at),
    ];
    return b.intrinsic('either', results, at);
  });
