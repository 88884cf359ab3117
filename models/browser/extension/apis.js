// The extension APIs have no declarations here, so they are unknown code.

extend('globalThis', { chrome: unknownObject, browser: optional(unknownObject) });
