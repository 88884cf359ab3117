const handlers = {};
const on = (name, handler) => (handlers[name] = handler);

on('open', () => console.log('opened'));
on('close', () => console.log('closed'));
handlers.open();
