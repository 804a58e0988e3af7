/** `run-section.ts NAME FILE` runs one section of the benchmark, and appends its results to the file. */
import { recordResultsIn } from './results.ts';
import { SECTIONS } from './sections.ts';

const [name, resultsFile] = process.argv.slice(2);
recordResultsIn(resultsFile);
await SECTIONS[name].run();
