module.exports = {
  join({ rooms, member }, { room }) {
    rooms.get(room).members.add(member);
    return rooms.get(room).history;
  },
  say({ rooms, member }, { room, text }) {
    if (!rooms.get(room).members.has(member)) throw new Error('join first');
    rooms.publish(room, member, text);
  },
  who: ({ rooms }, { room }) => Array.from(rooms.get(room).members, ({ name }) => name),
};
