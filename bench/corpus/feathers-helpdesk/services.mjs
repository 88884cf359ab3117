import { MemoryService } from '@feathersjs/memory';
import { agentsOnly, hide, openTicket, required } from './hooks.mjs';

class TicketService extends MemoryService {
  async create(data, params) {
    return super.create({ priority: 3, ...data }, params);
  }
}

class ReportService {
  changes = 0;

  async setup(app) {
    this.tickets = app.service('tickets');
    for (const event of ['created', 'patched', 'removed']) this.tickets.on(event, () => this.changes++);
  }

  async get(status) {
    const { total } = await this.tickets.find({ query: { status, $limit: 0 } });
    return { status, total, changes: this.changes };
  }
}

export function tickets(app) {
  app.use('tickets', new TicketService({ paginate: app.get('paginate'), startId: 1 }));
  app.service('tickets').hooks({
    before: { create: [required('subject'), openTicket], patch: [agentsOnly], remove: [agentsOnly] },
    after: { find: [hide('reporter')] },
    error: { all: [({ error }) => console.log(error.className)] },
  });
}

export function reports(app) {
  app.use('reports', new ReportService(), { methods: ['get'] });
}
