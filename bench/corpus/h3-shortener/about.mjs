import { defineEventHandler } from 'h3';

export default defineEventHandler((event) => `<p>${event.context.links.list(0).length} links</p>`);
