import type { TableRows } from '../table.js';

/** As the templates take a table: false if it has no rows. */
export function tableOf([header, ...rows]: TableRows): object | false {
  const full = rows.map((row) => header.map((_, column) => row[column] ?? ''));
  return rows.length > 0 && { header, rows: full };
}
