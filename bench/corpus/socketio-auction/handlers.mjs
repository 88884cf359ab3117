const acknowledged =
  (handler) =>
  async (...args) => {
    const reply = args.pop();
    try {
      await handler(...args);
      reply({ ok: true });
    } catch (error) {
      reply({ error: error.message });
    }
  };

export function registerHandlers(hall, socket, auction) {
  const handlers = {
    watch: (lot) => socket.join(lot),
    bid(lot, amount) {
      socket.to(lot).emit('price', auction.bid(lot, socket.data.name, amount));
    },
    attach: (lot, photo) => auction.open(lot).photos.push(photo.length),
    async sell(lot) {
      if (socket.data.name !== 'auctioneer') throw new Error('only the auctioneer sells');
      const watchers = await hall.in(lot).fetchSockets();
      hall.to(lot).emit('sold', { ...auction.sell(lot), watchers: watchers.map(({ data }) => data.name) });
      hall.socketsLeave(lot);
    },
  };
  for (const [event, handler] of Object.entries(handlers)) socket.on(event, acknowledged(handler));
  socket.on('disconnect', (reason) => console.log(socket.data.name, reason));
}
