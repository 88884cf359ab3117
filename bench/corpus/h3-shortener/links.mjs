export function createLinks() {
  const byCode = Object.create(null);
  let counter = 1000;
  return {
    add({ target, code = (counter++).toString(36) }) {
      return (byCode[code] = { code, target, hits: 0 });
    },
    follow(code) {
      if (byCode[code]) byCode[code].hits++;
      return byCode[code]?.target;
    },
    list: (minHits) => Object.values(byCode).filter(({ hits }) => hits >= minHits),
    remove: (code) => delete byCode[code],
  };
}
