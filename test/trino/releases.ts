/** The stored run of each released version, oldest first. All are of the study `kept`, on one date. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const FORMATS = join(import.meta.dirname, '../formats');

export const RELEASES = readdirSync(FORMATS, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => join(FORMATS, name));
