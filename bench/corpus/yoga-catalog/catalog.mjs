import { readFile } from 'node:fs/promises';

export async function openCatalog(file) {
  const items = JSON.parse(await readFile(file, 'utf8'));
  const loans = [];
  return {
    shelves: () => [...new Set(items.map(({ shelf }) => shelf))],
    where: async (test) => items.filter(test),
    isLent: (id) => loans.some((loan) => loan.id === id),
    lend(loan) {
      loans.push(loan);
      return loan;
    },
  };
}
