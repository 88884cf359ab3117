import { BadRequest, Forbidden, NotAuthenticated } from '@feathersjs/errors';

export async function logCalls(context, next) {
  try {
    await next();
  } finally {
    console.log(context.method, context.path);
  }
}

export function authenticate({ params }) {
  if (params.provider && !params.user) throw new NotAuthenticated('sign in first');
}

export function agentsOnly({ app, params }) {
  if (!app.get('agents').includes(params.user)) throw new Forbidden('agents only');
}

export const required = (field) => async (context) => {
  if (!context.data[field]) throw new BadRequest(`${field} is required`, { field });
};

export async function openTicket(context) {
  context.data = { ...context.data, status: 'open', reporter: context.params.user };
}

export const hide = (field) => (context) => {
  for (const record of context.result.data ?? [context.result]) delete record[field];
};
