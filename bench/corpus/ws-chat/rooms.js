const EventEmitter = require('node:events');

module.exports = class Rooms extends EventEmitter {
  constructor(historySize) {
    super();
    this.historySize = historySize;
    this.byName = new Map();
  }

  get(name) {
    if (!this.byName.has(name)) {
      this.byName.set(name, { members: new Set(), history: [] });
      this.emit('opened', name);
    }
    return this.byName.get(name);
  }

  publish(name, sender, text) {
    const room = this.get(name);
    const message = { from: sender.name, text };
    room.history = [...room.history, message].slice(-this.historySize);
    for (const member of room.members) if (member !== sender) member.deliver(message);
  }

  leaveAll(member) {
    this.byName.forEach((room) => room.members.delete(member));
  }
};
