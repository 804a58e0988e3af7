/** The queries that the README and the manual give, taken from the pages themselves. */
import { readdirSync, readFileSync } from 'node:fs';

const QUERY = /```sql\n([^`]+)```|frontier query "([^"]+)"/g;

/** `readsFiles` marks a recipe for a DuckDB of the user's own. The others name tables and views. */
export function documentedQueries() {
  const manual = readdirSync('docs').filter((name) => name.endsWith('.md'));
  const pages = ['README.md', ...manual.map((name) => `docs/${name}`)];
  return pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(QUERY)].map(([, block, argument]) => {
      const sql = block ?? argument;
      return { page, sql, readsFiles: sql.includes('read_parquet') };
    }),
  );
}
