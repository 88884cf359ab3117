const production = process.env.NODE_ENV === 'production';

module.exports = {
  map: process.env.SOURCE_MAPS ? { inline: false } : false,
  plugins: [
    require('./plugins/inline-imports')(),
    require('postcss-nested'),
    require('./plugins/tokens')({ rootSize: Number(process.env.ROOT_SIZE ?? 16) }),
    production && require('./plugins/compact'),
  ].filter(Boolean),
};
