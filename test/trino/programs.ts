/** Finds the programs that this suite needs and npm cannot install. If one is missing, the suite fails and says what to do. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const INSTALL = `All that this suite needs is on conda-forge:
  micromamba create -n frontier-trino -c conda-forge trino-server=434 moto flask flask-cors pandas pyarrow polars
  micromamba run -n frontier-trino npm run test:trino`;

const missing = (cause, cure) => new Error(`${cause}\n${INSTALL}\n${cure}`);

const succeeds = (command, args) => spawnSync(command, args).status === 0;

/** A Python that has these modules: the one that FRONTIER_PYTHON names, or else one on the PATH. */
export function findPython(modules) {
  const named = process.env.FRONTIER_PYTHON;
  const check = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ${JSON.stringify(modules)})))`;
  const python = (named ? [named] : ['python3', 'python']).find((command) => succeeds(command, ['-c', check]));
  if (python) return python;
  const cause = named ? `FRONTIER_PYTHON is ${named}, which does not have` : 'No Python on the PATH has';
  throw missing(`${cause} all of ${modules.join(', ')}.`, 'Or set FRONTIER_PYTHON to a Python that has them.');
}

/** Trino's folder, which FRONTIER_TRINO names or conda put beside a folder of the PATH, and the Java to run it with. */
export function findTrino() {
  const { FRONTIER_TRINO: named, PATH = '' } = process.env;
  const candidates = named ? [named] : PATH.split(delimiter).map((bin) => join(bin, '../opt/trino-server'));
  const home = candidates.find((folder) => existsSync(join(folder, 'plugin/hive')));
  if (!home) {
    const cause = named ? `FRONTIER_TRINO is ${named}, which has no plugin/hive.` : 'Trino is not installed.';
    throw missing(cause, 'Or set FRONTIER_TRINO to the folder of Trino 434 that holds lib/ and plugin/.');
  }
  const ofConda = join(home, '../../bin/java');
  const java = [ofConda, 'java'].find((command) => succeeds(command, ['-version']));
  if (!java) throw missing('Trino needs Java, which is not installed.', 'Or put Java 17 on the PATH.');
  return { home, java };
}
