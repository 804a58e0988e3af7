/** Writes study.schema.json from the study's schema: npx node scripts/schema.ts */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { studyJsonSchema } from '../lib/study/schema/study.ts';

const path = fileURLToPath(new URL('../study.schema.json', import.meta.url));
writeFileSync(path, JSON.stringify(studyJsonSchema(), null, 2));
execFileSync(process.execPath, [createRequire(path).resolve('@biomejs/biome/bin/biome'), 'format', '--write', path]);
