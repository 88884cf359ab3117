// Node has had these two symbols since long before its engine did.
extend('Symbol', { dispose: constant(Symbol.dispose), asyncDispose: constant(Symbol.asyncDispose) });
