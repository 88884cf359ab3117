const { HttpError } = require('./services');

exports.requireToken = (token) => (req, res, next) => {
  next(req.get('authorization') === `Bearer ${token}` ? undefined : new HttpError(401, 'sign in first'));
};

exports.requireFields =
  (...fields) =>
  (req, res, next) => {
    const missing = fields.filter((field) => req.body?.[field] === undefined);
    if (missing.length > 0) throw new HttpError(422, `missing ${missing.join(', ')}`);
    next();
  };

exports.notFound = (req, res) => res.status(404).json({ error: `no route for ${req.path}` });

exports.renderError = (error, req, res, next) => {
  if (res.headersSent) return next(error);
  res.status(error.status ?? 500).json({ error: error.message });
};
