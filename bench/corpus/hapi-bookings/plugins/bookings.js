const Boom = require('@hapi/boom');

async function checkRoom({ server, payload }) {
  if (!(await server.methods.rooms.list()).includes(payload.room)) throw Boom.notFound('no such room');
  return payload.room;
}

exports.plugin = {
  name: 'bookings',
  dependencies: 'auth',
  register(server) {
    server.bind({ bookings: new Map() });
    server.event('booked');
    server.events.on('booked', (booking) => console.log('booked', booking));

    function validateBooking(payload) {
      if (!(payload.hour < server.settings.app.closingHour)) throw new Error('the house is closed then');
      return payload;
    }

    server.route([
      {
        method: 'POST',
        path: '/',
        options: { validate: { payload: validateBooking }, pre: [{ method: checkRoom, assign: 'room' }] },
        handler({ pre, payload, auth }, h) {
          const key = `${pre.room}/${payload.hour}`;
          if (this.bookings.has(key)) return Boom.conflict('taken');
          const booking = { ...payload, user: auth.credentials.user };
          this.bookings.set(key, booking);
          server.events.emit('booked', booking);
          return h.created(booking).state('lastRoom', { room: pre.room });
        },
      },
      {
        method: 'GET',
        path: '/{room}',
        handler({ params, query }) {
          return [...this.bookings.values()].filter(({ room, hour }) => room === params.room && hour >= query.from);
        },
      },
      {
        method: 'DELETE',
        path: '/{room}/{hour}',
        options: { auth: { access: { scope: 'cancel' } } },
        handler({ params }, h) {
          h.context.bookings.delete(`${params.room}/${params.hour}`);
          return null;
        },
      },
    ]);
  },
};
