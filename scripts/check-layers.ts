/** Fails if an import of the project in the current folder breaks its layers. Part of `npm run lint`. */
import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { layerFaults } from './layers.ts';

const files = globSync('{lib,functions,infra}/**/*.ts').sort();
const faults = layerFaults(new Map(files.map((file) => [file, readFileSync(file, 'utf8')])));
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
