/** One customer has a twentieth of the rows, and some rows have none. */
export function eventsCsv() {
  const customerAt = (row) => (row % 20 === 3 ? 'acme' : row % 50 === 7 ? '' : `c-${(row * 7919) % 9973}`);
  const rows = Array.from({ length: 50_000 }, (_, row) => `${customerAt(row)},${row % 3 ? 'view' : 'buy'}\n`);
  return `customer_id,event\n${rows.join('')}`;
}
