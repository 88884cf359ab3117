module.exports = {
  adminToken: process.env.ADMIN_TOKEN,
  logFormat: process.env.LOG_FORMAT || 'tiny',
  taxRate: Number(process.env.TAX_RATE ?? 0.2),
  origins: (process.env.CORS_ORIGINS || 'http://localhost').split(','),
};
